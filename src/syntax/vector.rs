//! Searches text sixteen bytes at a time.
//!
//! What is searched for is mostly near, so these loops are inlined, where `memchr` would cost a call. A byte-wise loop
//! would cost a mispredicted branch at the end of every word.

use crate::base::Span;
use crate::base::names::WORD_BYTES;
pub use wide::u8x16 as Block;

pub const WIDTH: usize = 16;

/// The bytes from `at` on, with zeros past the end.
#[inline(always)]
pub fn load(bytes: &[u8], at: usize) -> Block {
    match bytes.get(at..).and_then(<[u8]>::first_chunk) {
        Some(&block) => Block::from_array(block),
        None => load_last(bytes, at),
    }
}

#[cold]
#[inline(never)]
fn load_last(bytes: &[u8], at: usize) -> Block {
    let (mut block, rest) = ([0; WIDTH], bytes.get(at..).unwrap_or_default());
    block[..rest.len()].copy_from_slice(rest);
    Block::from_array(block)
}

/// Marks the bytes that are one of `wanted`.
#[inline(always)]
pub fn any_of<const N: usize>(block: Block, wanted: &[u8; N]) -> Block {
    wanted.iter().fold(Block::ZERO, |found, &byte| found | block.simd_eq(Block::splat(byte)))
}

/// Marks the bytes in `first..=last`.
#[inline(always)]
pub fn within(block: Block, first: u8, last: u8) -> Block {
    let offset = block - Block::splat(first);
    offset.min(Block::splat(last - first)).simd_eq(offset)
}

/// Marks ASCII letters and digits, `_` and `$`.
#[inline(always)]
pub fn word_bytes(block: Block) -> Block {
    within(block | Block::splat(0x20), b'a', b'z') | within(block, b'0', b'9') | any_of(block, b"_$")
}

/// The first place in `at..end` that `test` marks. Pass all the bytes that there are, since the last 15 are slow.
#[inline(always)]
pub fn find(bytes: &[u8], mut at: usize, end: usize, test: impl Fn(Block) -> Block) -> Option<usize> {
    while at < end {
        let marks = test(load(bytes, at)).to_bitmask();
        if marks != 0 {
            return Some(at + marks.trailing_zeros() as usize).filter(|&found| found < end);
        }
        at += WIDTH;
    }
    None
}

/// Whether a part of a text has one of the `wanted` bytes.
#[inline(always)]
pub fn contains<const N: usize>(text: &str, part: Span, wanted: &[u8; N]) -> bool {
    find(text.as_bytes(), part.start as usize, part.end as usize, |block| any_of(block, wanted)).is_some()
}

/// The end of the run of bytes from `at` that `test` marks, and at most `end`.
#[inline(always)]
pub fn skip(bytes: &[u8], at: usize, end: usize, test: impl Fn(Block) -> Block) -> usize {
    find(bytes, at, end, |block| !test(block)).unwrap_or(end)
}

/// As [`find`], for a byte that may well be hundreds away. It looks at 64 at a time.
#[inline(always)]
pub fn find_far(bytes: &[u8], mut at: usize, end: usize, wanted: u8) -> Option<usize> {
    while at < end {
        let marks = marks_of_four(bytes, at, |block| any_of(block, &[wanted]));
        if marks != 0 {
            return Some(at + marks.trailing_zeros() as usize).filter(|&found| found < end);
        }
        at += 4 * WIDTH;
    }
    None
}

/// A bit for each of the 64 bytes from `at` that `test` marks.
#[inline(always)]
pub fn marks_of_four(bytes: &[u8], at: usize, test: impl Fn(Block) -> Block) -> u64 {
    let blocks: [Block; 4] = match bytes.get(at..).and_then(<[u8]>::first_chunk::<{ 4 * WIDTH }>) {
        Some(chunk) => std::array::from_fn(|index| Block::from_array(chunk.as_chunks().0[index])),
        None => std::array::from_fn(|index| load(bytes, at + index * WIDTH)),
    };
    blocks.iter().rev().fold(0, |marks, &block| marks << WIDTH | u64::from(test(block).to_bitmask()))
}

/// The places in a part of a text where `word` stands with no letter or digit beside it.
#[inline]
pub fn places_of<'t>(text: &'t str, part: Span, word: &'t str) -> impl Iterator<Item = u32> + use<'t> {
    let (bytes, word) = (text.as_bytes(), word.as_bytes());
    let is_word_byte = |at: usize| bytes.get(at).is_some_and(|&byte| WORD_BYTES[byte as usize]);
    let (mut at, end) = (part.start as usize, part.end as usize);
    std::iter::from_fn(move || {
        let (first, last) = (*word.first()?, *word.last()?);
        while at < end {
            // A statement is mostly short, and a body long.
            let (marks, width) = if end - at <= 2 * WIDTH {
                (
                    u64::from(
                        (any_of(load(bytes, at), &[first]) & any_of(load(bytes, at + word.len() - 1), &[last]))
                            .to_bitmask(),
                    ),
                    WIDTH,
                )
            } else {
                let marks_of = |at, byte| marks_of_four(bytes, at, |block| any_of(block, &[byte]));
                (marks_of(at, first) & marks_of(at + word.len() - 1, last), 4 * WIDTH)
            };
            if marks == 0 {
                at += width;
                continue;
            }
            let found = at + marks.trailing_zeros() as usize;
            at = found + 1;
            if found < end
                && !is_word_byte(found.wrapping_sub(1))
                && !is_word_byte(found + word.len())
                && bytes[found..].starts_with(word)
            {
                return Some(found as u32);
            }
        }
        None
    })
}

#[inline]
pub fn has_word(text: &str, part: Span, word: &str) -> bool {
    places_of(text, part, word).next().is_some()
}

#[cfg(test)]
mod tests {
    use super::{Block, WORD_BYTES, any_of, find, find_far, skip, word_bytes};

    #[test]
    fn searches_agree_with_a_plain_loop_at_every_length_and_place() {
        for (length, place) in (2..150).flat_map(|length| (0..length - 1).map(move |place| (length, place))) {
            let mut bytes = vec![b'a'; length];
            bytes[place..place + 2].copy_from_slice(b"*/");
            for end in [place, place + 1, place + 2, length] {
                assert_eq!(find(&bytes, 0, end, |block| any_of(block, b"*")), (place < end).then_some(place));
                assert_eq!(skip(&bytes, 0, end, word_bytes), place);
                assert_eq!(find_far(&bytes, 0, end, b'/'), (place + 1 < end).then_some(place + 1));
            }
        }
    }

    #[test]
    fn word_bytes_are_those_of_the_table() {
        for byte in 0..=255 {
            let is_word = word_bytes(Block::splat(byte)).to_bitmask() != 0;
            assert_eq!(is_word, WORD_BYTES[byte as usize], "{byte}");
        }
    }
}
