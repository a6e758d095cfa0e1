//! What a fix adds to one file. It only ever adds, so no byte of the author's can be lost.

use crate::base::ColdSort;

#[derive(Clone, Debug, PartialEq)]
pub struct Insertion {
    /// In bytes.
    pub at: u32,
    pub text: String,
}

/// Sorted, with places in the original text.
#[derive(Clone, Default)]
pub struct Insertions(pub Vec<Insertion>);

impl Insertions {
    /// Adds those whose places are in the text as it is after the earlier ones. At one place they keep their order.
    pub fn add(&mut self, mut later: Vec<Insertion>) {
        later.cold_sort_by_key(|insertion| insertion.at);
        let mut later = later.into_iter().peekable();
        let mut merged: Vec<Insertion> = Vec::new();
        let mut push = |at: u32, text: &str| match merged.last_mut() {
            Some(last) if last.at == at => last.text.push_str(text),
            _ => merged.push(Insertion { at, text: text.to_owned() }),
        };
        let mut shift = 0;
        for earlier in &self.0 {
            let (start, mut copied) = (earlier.at + shift, 0);
            while let Some(next) = later.next_if(|next| next.at <= start + earlier.text.len() as u32) {
                if let Some(inside) = next.at.checked_sub(start) {
                    push(earlier.at, &earlier.text[copied..inside as usize]);
                    copied = inside as usize;
                }
                push((next.at - shift).min(earlier.at), &next.text);
            }
            push(earlier.at, &earlier.text[copied..]);
            shift += earlier.text.len() as u32;
        }
        later.for_each(|next| push(next.at - shift, &next.text));
        self.0 = merged;
    }

    pub fn apply(&self, original: &str) -> String {
        let (mut text, mut copied) = (String::with_capacity(original.len()), 0);
        for Insertion { at, text: added } in &self.0 {
            text.extend([&original[copied..*at as usize], added]);
            copied = *at as usize;
        }
        text + &original[copied..]
    }

    /// The place in the original of a place in the new text.
    pub fn original_place(&self, mut at: u32) -> u32 {
        for insertion in &self.0 {
            if at <= insertion.at {
                break;
            }
            at = at.saturating_sub(insertion.text.len() as u32).max(insertion.at);
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::{Insertion, Insertions};

    #[test]
    fn a_second_round_may_add_before_inside_and_after_the_first() {
        let round = |list: &[(u32, &str)]| list.iter().map(|&(at, text)| Insertion { at, text: text.into() }).collect();
        let mut insertions = Insertions::default();
        insertions.add(round(&[(3, "<"), (1, "[]"), (3, ">")]));
        assert_eq!(insertions.apply("abcd"), "a[]bc<>d");
        insertions.add(round(&[(0, "0"), (2, "1"), (4, "2"), (7, "3"), (8, "4")]));
        assert_eq!(insertions.apply("abcd"), "0a[1]b2c<>3d4");
        assert_eq!([1, 3, 5, 11].map(|at| insertions.original_place(at)), [0, 1, 1, 3]);
    }
}
