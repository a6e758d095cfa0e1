//! Paths as text, the same on every platform: absolute, with forward slashes and no `.`, `..` or last slash.
//!
//! A root is `/`, `C:/` or `//server/share/`. Nothing here touches the disk, so the Windows rules are tested anywhere.

use memchr::memmem::Finder;
use std::path::Path;
use std::sync::LazyLock;

/// A path from the user or the system, made absolute against `base`.
pub fn absolute(base: &str, path: &str) -> String {
    if cfg!(windows) { join_windows(base, path) } else { join(base, path) }
}

pub fn from_native(path: &Path) -> String {
    absolute("/", &path.to_string_lossy())
}

pub fn to_native(path: &str) -> String {
    if cfg!(windows) { path.replace('/', "\\") } else { path.to_owned() }
}

/// A path from a config or a specifier, where a backslash is a separator on every platform, as in tsc.
pub fn written(base: &str, path: &str) -> String {
    if path.contains('\\') { absolute(base, &path.replace('\\', "/")) } else { absolute(base, path) }
}

fn join_windows(base: &str, path: &str) -> String {
    let mut path = path.replace('\\', "/");
    if let Some(rest) = path.strip_prefix("//?/") {
        path = rest.strip_prefix("UNC/").map_or_else(|| rest.to_owned(), |share| format!("//{share}"));
    }
    if has_drive(&path) {
        join(&format!("{}:/", path[..1].to_ascii_uppercase()), path[2..].trim_start_matches('/'))
    } else if path.starts_with("//") {
        path.push('/');
        let (root, rest) = path.split_at(root_length(&path));
        join(root, rest)
    } else {
        join(base, &path)
    }
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

fn root_length(path: &str) -> usize {
    if has_drive(path) {
        path.len().min(3)
    } else if path.starts_with("//") {
        path.match_indices('/').nth(3).map_or(path.len(), |(at, _)| at + 1)
    } else {
        path.len().min(1)
    }
}

/// `path` has forward slashes and no drive.
pub fn join(base: &str, path: &str) -> String {
    let root = root_length(base);
    let mut joined = String::with_capacity(base.len() + path.len() + 8);
    joined.push_str(if path.starts_with('/') { &base[..root] } else { base });
    let mut start = 0;
    for end in memchr::memchr_iter(b'/', path.as_bytes()).chain([path.len()]) {
        let part = &path[std::mem::replace(&mut start, end + 1)..end];
        match part {
            "" | "." => {}
            ".." => joined.truncate(memchr::memrchr(b'/', joined.as_bytes()).unwrap_or(0).max(root)),
            _ => {
                if joined.len() > root {
                    joined.push('/');
                }
                joined.push_str(part);
            }
        }
    }
    joined
}

/// The folder and the name. A root is its own folder, and has no name.
pub fn split(path: &str) -> (&str, &str) {
    let root = root_length(path);
    match memchr::memrchr(b'/', path.as_bytes()) {
        Some(at) if at >= root => (&path[..at], &path[at + 1..]),
        _ => path.split_at(root),
    }
}

pub fn folder(path: &str) -> &str {
    split(path).0
}

pub fn name(path: &str) -> &str {
    split(path).1
}

/// `path` itself, then each folder above it.
pub fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(folder(path)).filter(|parent| parent.len() < path.len()))
}

/// What follows `folder` in `path`, if `path` is that folder or lies in it.
pub fn within<'p>(folder: &str, path: &'p str) -> Option<&'p str> {
    let rest = path.strip_prefix(folder)?;
    if rest.is_empty() || folder.ends_with('/') { Some(rest) } else { rest.strip_prefix('/') }
}

pub fn contains(folder: &str, path: &str) -> bool {
    within(folder, path).is_some()
}

/// The deepest folder that holds all of `folders`. `None` if there are none, or they are on different drives.
pub fn common_folder<'p>(folders: impl IntoIterator<Item = &'p str>) -> Option<&'p str> {
    let mut folders = folders.into_iter();
    let first = folders.next()?;
    folders.try_fold(first, |common, next| ancestors(common).find(|above| contains(above, next)))
}

/// The way from a folder to a path, without a leading `./`. There is none between drives.
pub fn relative(from: &str, to: &str) -> Option<String> {
    let (depth, rest) = ancestors(from).enumerate().find_map(|(depth, above)| Some((depth, within(above, to)?)))?;
    Some(("../".repeat(depth) + rest).trim_end_matches('/').to_owned())
}

/// The same as a module specifier, which starts with a dot.
pub fn relative_specifier(from: &str, to: &str) -> Option<String> {
    relative(from, to).map(|path| if path == ".." || path.starts_with("../") { path } else { format!("./{path}") })
}

pub fn is_relative_specifier(specifier: &str) -> bool {
    let rest = specifier.strip_prefix("..").or_else(|| specifier.strip_prefix('.'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '\\']))
}

/// Whether the way from `base` to `path` enters a `node_modules`. A project may itself lie in one.
pub fn is_installed(base: &str, path: &str) -> bool {
    static MODULES: LazyLock<Finder> = LazyLock::new(|| Finder::new("/node_modules"));
    let mut ends = MODULES.find_iter(path.as_bytes()).map(|at| at + MODULES.needle().len());
    ends.any(|end| matches!(path.as_bytes().get(end), None | Some(b'/')) && !contains(&path[..end], base))
}

#[cfg(test)]
mod tests {
    use super::{
        ancestors, common_folder, contains, is_installed, join, join_windows, relative, relative_specifier, split,
    };

    #[test]
    fn joining_removes_dots_and_stops_at_the_root() {
        assert_eq!(join("/a/b", "./c/../d//e/"), "/a/b/d/e");
        assert_eq!(join("/a", "../../x"), "/x");
        assert_eq!(join("/a", "/x"), "/x");
        assert_eq!(split("/x"), ("/", "x"));
        assert_eq!(ancestors("/a/b").collect::<Vec<_>>(), ["/a/b", "/a", "/"]);
    }

    #[test]
    fn windows_paths_have_one_spelling() {
        for path in [r"c:\a\b.js", "C:/a/b.js", r"\\?\C:\a\b.js", r"..\a\.\b.js", r"\a\b.js", r"..\..\..\a\b.js"] {
            assert_eq!(join_windows("C:/work", path), "C:/a/b.js", "{path}");
        }
        for path in [r"\\host\share\a", r"\\?\UNC\host\share\a", r"\\host\share\..\a"] {
            assert_eq!(join_windows("C:/work", path), "//host/share/a", "{path}");
        }
        assert_eq!(ancestors("C:/a").collect::<Vec<_>>(), ["C:/a", "C:/"]);
        assert_eq!(ancestors("//host/share/a").collect::<Vec<_>>(), ["//host/share/a", "//host/share/"]);
    }

    #[test]
    fn a_drive_or_a_backslash_never_reaches_a_relative_path() {
        let (from, to) = (join_windows("C:/", r"c:\p\types\deep"), join_windows("C:/", r"C:\p\src\a.js"));
        assert_eq!(relative(&from, &to).unwrap(), "../../src/a.js");
        assert_eq!(relative("C:/p", "D:/p/a.js"), None);
        assert_eq!(relative("//host/one/p", "//host/two/a.js"), None);
        assert_eq!(common_folder(["C:/p", "D:/p"]), None);
    }

    #[test]
    fn a_name_that_only_starts_alike_is_not_inside() {
        assert!(!contains("/p/src", "/p/src2/a.js"));
        assert_eq!(common_folder(["/p/src", "/p/src2"]), Some("/p"));
        assert_eq!(relative_specifier("/p", "/p/..a.js").unwrap(), "./..a.js");
    }

    #[test]
    fn a_project_inside_node_modules_is_not_its_own_dependency() {
        assert!(!is_installed("/x/node_modules/p", "/x/node_modules/p/a.js"));
        assert!(is_installed("/x/node_modules/p", "/x/node_modules/p/node_modules/q/a.js"));
        assert!(is_installed("/x/p", "/x/node_modules/q/a.js"));
    }
}
