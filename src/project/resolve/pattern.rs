//! The keys of `paths` and `typesVersions`.

/// The value of an exact key, or else of the first with the most text before its `*`, and what the `*` stands for.
pub fn best_match<'k, T>(table: impl DoubleEndedIterator<Item = (&'k str, T)>, name: &str) -> Option<(T, &str)> {
    let matching = table.rev().filter_map(|(key, value)| match key.split_once('*') {
        Some((before, after)) => Some((before.len(), value, name.strip_prefix(before)?.strip_suffix(after)?)),
        None => (key == name).then_some((usize::MAX, value, "")),
    });
    matching.max_by_key(|(rank, ..)| *rank).map(|(_, value, star)| (value, star))
}
