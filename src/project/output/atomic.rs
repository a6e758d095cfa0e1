//! Writes a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

/// For a path where no file is expected.
pub fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if create_unnamed(path, bytes).is_ok() {
        return Ok(());
    }
    replace(path, bytes, |_| Ok(()))
}

/// A file that gets its name last leaves nothing behind if the process is killed, and costs less than a rename.
#[cfg(target_os = "linux")]
fn create_unnamed(path: &Path, bytes: &[u8]) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let mut file = File::from(rustix::fs::open(path.parent().unwrap_or(path), flags, Mode::from_raw_mode(0o666))?);
    file.write_all(bytes)?;
    // Before Linux 6.10 only a privileged process may link by descriptor.
    rustix::fs::linkat(&file, "", CWD, path, AtFlags::EMPTY_PATH).or_else(|_| {
        rustix::fs::linkat(CWD, format!("/proc/self/fd/{}", file.as_raw_fd()), CWD, path, AtFlags::SYMLINK_FOLLOW)
    })?;
    Ok(())
}

/// Writes beside `path`, calls `before_rename`, and renames. A link at `path` is replaced, not followed.
pub fn replace(path: &Path, bytes: &[u8], before_rename: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let (temporary, mut file) = loop {
        let name = format!(".jsdoc-dts-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let temporary = path.with_file_name(name);
        match OpenOptions::new().write(true).create_new(true).open(&temporary) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            opened => break (temporary, opened?),
        }
    };
    let written = file.write_all(bytes).and_then(|()| before_rename(&file));
    drop(file);
    written.and_then(|()| rename(&temporary, path)).inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// Windows refuses while an editor or a virus scanner is reading either file, which is seldom for long.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    let mut waits = (0..9).map(|attempt| Duration::from_millis(1 << attempt)).filter(|_| cfg!(windows));
    loop {
        let outcome = fs::rename(from, to);
        match (outcome.as_ref().err().and_then(io::Error::raw_os_error), waits.next()) {
            (Some(ACCESS_DENIED | SHARING_VIOLATION), Some(wait)) => std::thread::sleep(wait),
            _ => return outcome,
        }
    }
}
