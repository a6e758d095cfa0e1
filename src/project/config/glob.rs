//! The patterns of `include` and `exclude`: `*`, `?` and `**/`, with tsc's exceptions.
//!
//! In `include` a wildcard passes over hidden names, package folders and `.min.js`. No glob library does that.

use crate::project::paths;

#[derive(Clone, Debug, PartialEq)]
pub struct Glob {
    /// The path up to the first wildcard.
    pub base: String,
    segments: Vec<String>,
}

impl Glob {
    /// `pattern` is relative to `folder`, whose own name may hold a `*`.
    pub fn new(folder: &str, pattern: &str) -> Glob {
        let pattern = pattern.replace('\\', "/");
        let wild = pattern.find(['*', '?']).map(|at| pattern[..at].rfind('/').map_or(0, |slash| slash + 1));
        let (base, rest) = pattern.split_at(wild.unwrap_or(pattern.len()));
        let segments = rest.split('/').filter(|segment| !matches!(*segment, "" | ".")).map(str::to_owned).collect();
        Glob { base: paths::absolute(folder, base), segments }
    }

    pub fn literal(path: &str) -> Glob {
        Glob { base: path.to_owned(), segments: Vec::new() }
    }

    pub fn is_literal(&self) -> bool {
        self.segments.is_empty()
    }

    /// A pattern that ends in a folder means all that is in it.
    pub fn with_contents(mut self, is_folder: impl Fn(&str) -> bool) -> Glob {
        match self.segments.last().map(String::as_str) {
            Some("**") => self.segments.push("*".to_owned()),
            Some(last) if last.contains(['.', '*', '?']) => {}
            None if !is_folder(&self.base) => {}
            _ => self.segments.extend(["**", "*"].map(str::to_owned)),
        }
        self
    }

    pub fn includes(&self, file: &str) -> bool {
        self.walk(file, true).is_some_and(|(states, _)| states[self.segments.len()])
    }

    /// Whether a file in this folder, at any depth, could be included.
    pub fn leads_into(&self, folder: &str) -> bool {
        self.walk(folder, true).is_some_and(|(states, _)| states[..self.segments.len()].contains(&true))
    }

    /// Whether the pattern matches the path or a folder above it.
    pub fn excludes(&self, path: &str) -> bool {
        self.walk(path, false).is_some_and(|(_, ever_matched)| ever_matched)
    }

    /// Which segments the pattern can be at after `path`, and whether it reached its end on the way.
    /// Tracking them all at once keeps `**/**/**` from taking exponential time.
    fn walk(&self, path: &str, is_include: bool) -> Option<(Vec<bool>, bool)> {
        let rest = paths::within(&self.base, path)?;
        let end = self.segments.len();
        let mut states = vec![false; end + 1];
        states[0] = true;
        self.skip_empty_globstars(&mut states);
        let mut ever_matched = states[end];
        for name in rest.split('/').filter(|name| !name.is_empty()) {
            states[end] = false;
            for (index, segment) in self.segments.iter().enumerate().rev() {
                let is_match = states[index] && matches(segment, name, is_include);
                states[index] = is_match && segment == "**";
                states[index + 1] |= is_match && segment != "**";
            }
            self.skip_empty_globstars(&mut states);
            ever_matched |= states[end];
        }
        Some((states, ever_matched))
    }

    fn skip_empty_globstars(&self, states: &mut [bool]) {
        for (index, segment) in self.segments.iter().enumerate() {
            states[index + 1] |= states[index] && segment == "**";
        }
    }
}

fn matches(segment: &str, name: &str, is_include: bool) -> bool {
    if is_include && segment.contains(['*', '?']) {
        let is_hidden = name.starts_with('.') && segment.starts_with(['*', '?']);
        let is_minified = segment != "**" && name.ends_with(".min.js") && !segment.contains(".min.");
        if is_hidden || is_minified || matches!(name, "node_modules" | "bower_components" | "jspm_packages") {
            return false;
        }
    }
    matches!(segment, "*" | "**") || matches_wildcards(segment, name)
}

fn matches_wildcards(pattern: &str, name: &str) -> bool {
    let is_same = |a: char, b: char| a == b || cfg!(any(windows, target_os = "macos")) && a.eq_ignore_ascii_case(&b);
    let (mut pattern, mut name) = (pattern.chars(), name.chars());
    let mut last_star = None;
    loop {
        let wanted = pattern.next();
        if wanted == Some('*') {
            last_star = Some((pattern.clone(), name.clone()));
            continue;
        }
        match (wanted, name.next()) {
            (None, None) => return true,
            (Some(wanted), Some(found)) if wanted == '?' || is_same(wanted, found) => {}
            _ => {
                let Some((after_star, start)) = &mut last_star else { return false };
                if start.next().is_none() {
                    return false;
                }
                (pattern, name) = (after_star.clone(), start.clone());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Glob;

    fn includes(pattern: &str, file: &str) -> bool {
        Glob::new("/p", pattern).with_contents(|path| !path.contains('.')).includes(&format!("/p/{file}"))
    }

    #[test]
    fn wildcards_pass_over_what_tsc_does() {
        assert!(includes("src", "src/a/b.js") && includes("**/*.?s", "a.ts") && includes("*/lib", "x/lib/a/b.js"));
        assert!(!includes("src/*", "src/a/b.js") && !includes("src", "src2/a.js"));
        assert!(!includes("src", "src/.a/b.js") && includes("src/.a/*", "src/.a/b.js"));
        assert!(!includes("**/*", "node_modules/a.js") && includes("*/node_modules/*", "x/node_modules/a.js"));
        assert!(!includes("*.js", "a.min.js") && includes("*.min.js", "a.min.js"));
    }

    #[test]
    fn an_exclusion_covers_what_is_below_it() {
        assert!(Glob::new("/p", "**/test").excludes("/p/.a/test/b.js"));
        assert!(!Glob::new("/p", "**/test").excludes("/p/tests/b.js"));
    }

    #[test]
    fn many_wildcards_do_not_backtrack_for_ever() {
        assert!(!includes(&("**/".repeat(60) + &"*a".repeat(60) + ".b"), &("a/".repeat(60) + &"a".repeat(200))));
    }
}
