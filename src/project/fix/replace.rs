//! Replaces a source whole or not at all, in its own encoding, and only if it is still what we read.

use crate::decode::decode;
use crate::project::disk;
use crate::project::output::atomic;
use std::path::Path;
use std::{fs, io};

pub fn replace(path: &str, original: &str, fixed: &str) -> io::Result<()> {
    // The link stays a link.
    let path = &disk::real_path(path);
    let (bytes, metadata) = (disk::read(path)?, fs::metadata(path)?);
    if decode(&bytes).text != original {
        return Err(changed_meanwhile());
    }
    if encode_like(&bytes, original) != bytes {
        return Err(io::Error::other("it has bytes that are not valid in its encoding, and those would be lost"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    atomic::replace(Path::new(path), &encode_like(&bytes, fixed), |file| {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and for anyone else it is theirs already.
            let _ = fchown(file, Some(metadata.uid()), Some(metadata.gid()));
        }
        file.set_permissions(metadata.permissions())?;
        // Unlike an output, a source cannot be made again after a power cut.
        file.sync_all()?;
        if disk::read(path)? == bytes { Ok(()) } else { Err(changed_meanwhile()) }
    })
}

fn changed_meanwhile() -> io::Error {
    io::Error::other("it changed while the fix was being worked out")
}

fn encode_like(model: &[u8], text: &str) -> Vec<u8> {
    let marked = || std::iter::once(0xFEFF).chain(text.encode_utf16());
    match model {
        [0xFF, 0xFE, ..] => marked().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => marked().flat_map(u16::to_be_bytes).collect(),
        [0xEF, 0xBB, 0xBF, ..] => [&model[..3], text.as_bytes()].concat(),
        _ => text.into(),
    }
}
