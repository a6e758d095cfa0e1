//! Numbers that stand for things.

/// A file's number in its project. Numbers may differ from run to run: nothing is ordered by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(pub u32);
