//! Notes every path that builds look at, and tells later whether any has changed. `lib/cli/unchanged.js` is the other half.
//!
//! There is one trace for the process, so only the command may use it.

use super::{parallel, paths};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::fs::{self, Metadata};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

static IS_ON: AtomicBool = AtomicBool::new(false);
static PATHS: Mutex<FxHashSet<Box<str>>> = Mutex::new(FxHashSet::with_hasher(FxBuildHasher));

/// The kernel stamps files with a clock that lags by up to a tick.
const TICK: Duration = Duration::from_millis(20);
/// Of the file systems that keep no fractions, FAT is the coarsest.
const COARSE_TICK: Duration = Duration::from_secs(2);
const PATHS_FOR_A_JOB: usize = 256;

pub fn start() {
    PATHS.lock().unwrap().clear();
    IS_ON.store(true, Relaxed);
}

/// Call it for whatever is read or probed, whether or not it exists.
#[inline]
pub fn note(path: &str) {
    if !IS_ON.load(Relaxed) {
        return;
    }
    let mut paths = PATHS.lock().unwrap();
    if !paths.contains(path) {
        paths.insert(path.into());
    }
}

pub fn end() -> Vec<Box<str>> {
    IS_ON.store(false, Relaxed);
    PATHS.lock().unwrap().drain().collect()
}

/// Changes if any of the files or folders does, comes or goes.
pub fn fingerprint(paths: &[&str]) -> u64 {
    let of_some = |paths: &[&str]| {
        let mut hasher = DefaultHasher::new();
        paths.iter().for_each(|path| fs::metadata(path).ok().map(|it| identity(&it)).hash(&mut hasher));
        hasher.finish()
    };
    let mut hasher = DefaultHasher::new();
    parallel::map(paths.chunks(PATHS_FOR_A_JOB).collect(), of_some).hash(&mut hasher);
    hasher.finish()
}

/// Whether none has changed since `time`. If one has, a build that started then may have seen it either way.
pub fn are_older(paths: &[&str], time: SystemTime) -> bool {
    let time = time.duration_since(UNIX_EPOCH).unwrap_or_default();
    paths.iter().all(|path| {
        // What is missing may have been removed, which shows in the folder above it.
        let changed = paths::ancestors(path).find_map(|it| fs::metadata(it).ok()).map(|it| identity(&it).changed);
        changed.is_none_or(|at| at + if at.subsec_nanos() == 0 { COARSE_TICK } else { TICK } < time)
    })
}

#[derive(Hash)]
struct Identity {
    number: u64,
    size: u64,
    changed: Duration,
}

/// No program can set the time of a change back, as it can that of a modification.
#[cfg(unix)]
fn identity(it: &Metadata) -> Identity {
    use std::os::unix::fs::MetadataExt;
    Identity {
        number: it.ino(),
        size: it.len(),
        changed: Duration::new(it.ctime().max(0) as u64, it.ctime_nsec() as u32),
    }
}

#[cfg(not(unix))]
fn identity(it: &Metadata) -> Identity {
    let since = |time: std::io::Result<SystemTime>| time.ok()?.duration_since(UNIX_EPOCH).ok();
    let [created, modified] = [it.created(), it.modified()].map(|time| since(time).unwrap_or_default());
    Identity { number: created.as_nanos() as u64, size: it.len(), changed: created.max(modified) }
}
