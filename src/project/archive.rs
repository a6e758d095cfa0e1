//! Reads the paths that Yarn's Plug'n'Play makes up: those into a zip file, and those through a `__virtual__` folder.

use super::disk::{Entry, Listing};
use super::{paths, trace};
use pnp::fs::{VPath, VPathInfo};
use rustc_hash::FxHashMap;
use std::io;
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, Weak};

/// Where a path's bytes are.
pub enum Stored {
    AsNamed,
    /// A virtual path is another name of this one.
    At(String),
    /// With the path inside it.
    InArchive(Arc<Archive>, String),
}

pub struct Archive {
    folders: FxHashMap<String, FxHashMap<Box<str>, Entry>>,
    /// The `pnp` crate does not export the type that this holds.
    read: Box<Read>,
}

type Read = dyn Fn(&str) -> io::Result<Vec<u8>> + Send + Sync;

pub fn locate(path: &str) -> Stored {
    trace::note(path);
    if !path.contains(".zip/") && !path.contains("/__virtual__/") {
        return Stored::AsNamed;
    }
    let traced = |path: &Path| {
        let path = paths::from_native(path);
        trace::note(&path);
        path
    };
    match VPath::from(Path::new(path)) {
        // What does not open may be a plain folder with such a name.
        Ok(VPath::Zip(zip)) => Archive::shared(traced(&zip.physical_base_path()))
            .map_or(Stored::AsNamed, |archive| Stored::InArchive(archive, zip.zip_path)),
        Ok(VPath::Virtual(folder)) => Stored::At(traced(&folder.physical_base_path())),
        _ => Stored::AsNamed,
    }
}

impl Archive {
    /// An archive stays in memory for as long as a listing of one of its folders does, which is for one build.
    fn shared(path: String) -> Option<Arc<Archive>> {
        static OPEN: LazyLock<Mutex<FxHashMap<String, Weak<Archive>>>> = LazyLock::new(Mutex::default);
        if let Some(archive) = OPEN.lock().unwrap().get(&path).and_then(Weak::upgrade) {
            return Some(archive);
        }
        let archive = Arc::new(Archive::open(&path)?);
        let mut open = OPEN.lock().unwrap();
        open.retain(|_, archive| archive.strong_count() > 0);
        // Another thread may have opened it meanwhile.
        let first = open.entry(path).or_insert_with(|| Arc::downgrade(&archive));
        first.upgrade().or(Some(archive))
    }

    fn open(path: &str) -> Option<Archive> {
        let zip = pnp::fs::open_zip_via_read(Path::new(path).is_file().then_some(path)?).ok()?;
        let mut folders = FxHashMap::<String, FxHashMap<_, _>>::default();
        let all = zip.files.keys().map(|file| (file, false)).chain(zip.dirs.iter().map(|folder| (folder, true)));
        for (path, is_folder) in all {
            let path = path.trim_end_matches('/');
            let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
            folders.entry(folder.to_owned()).or_default().insert(name.into(), Entry { is_folder, is_link: false });
        }
        Some(Archive { folders, read: Box::new(move |file| zip.read(file)) })
    }

    pub fn read(&self, file: &str) -> io::Result<Vec<u8>> {
        (self.read)(file)
    }

    pub fn list(self: Arc<Self>, folder: &str) -> Listing {
        Listing::in_archive(self.folders.get(folder).cloned().unwrap_or_default(), self)
    }
}
