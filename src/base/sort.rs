//! Sorting for code where its speed does not show.
//!
//! The standard library compiles some 4 KB for each item type and each comparison, and the addon must stay under 10 MB.
//! These sort indexes through one copy of it, and then move the items. They are stable.

use std::cmp::Ordering;

pub trait ColdSort<T> {
    fn cold_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn cold_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.cold_sort_by(|a, b| key(a).cmp(&key(b)));
    }

    fn cold_sort(&mut self)
    where
        T: Ord,
    {
        self.cold_sort_by(T::cmp);
    }
}

impl<T> ColdSort<T> for [T] {
    fn cold_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > 1 {
            let order = sorted_indexes(self.len(), &|a, b| compare(&self[a], &self[b]));
            arrange(order, &mut |a, b| self.swap(a, b));
        }
    }
}

#[inline(never)]
fn sorted_indexes(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Brings the item at `order[place]` to `place`, one cycle of the permutation after another.
#[inline(never)]
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let from = std::mem::replace(&mut order[place], place);
            if from == start {
                break;
            }
            swap(place, from);
            place = from;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::ColdSort;

    #[test]
    fn agrees_with_the_stable_sort_of_the_standard_library() {
        for length in 0..200_usize {
            let mut items: Vec<_> = (0..length).map(|index| ((index * index * 31 + length) % 17, index)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.cold_sort_by_key(|item| item.0);
            assert_eq!(items, expected);
        }
    }
}
