//! Turns byte offsets into lines, columns and UTF-16 offsets, with no table: it walks on from the last answer.

/// Everything counts from 0, and columns and offsets in UTF-16 units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
    pub offset: u32,
}

#[derive(Clone)]
pub struct Locator<'t> {
    text: &'t str,
    byte: usize,
    at: Position,
}

impl<'t> Locator<'t> {
    pub fn new(text: &'t str) -> Self {
        Locator { text, byte: 0, at: Position::default() }
    }

    /// Ask in rising order: a step back starts again from the top.
    pub fn position(&mut self, byte: u32) -> Position {
        let byte = self.text.floor_char_boundary(byte as usize);
        if byte < self.byte {
            *self = Locator::new(self.text);
        }
        let step = &self.text[self.byte..byte];
        let mut line_start = None;
        // Up to the first unusual line end, lines are counted and not visited.
        let (usual, rest) =
            step.as_bytes().split_at(memchr::memchr2(b'\r', 0xE2, step.as_bytes()).unwrap_or(step.len()));
        if let Some(last) = memchr::memrchr(b'\n', usual) {
            self.at.line += memchr::memchr_iter(b'\n', usual).count() as u32;
            line_start = Some(last + 1);
        }
        for at in memchr::memchr3_iter(b'\n', b'\r', 0xE2, rest).map(|at| usual.len() + at) {
            let width = match self.text.as_bytes()[self.byte + at..] {
                [b'\r', b'\n', ..] => continue,
                [b'\n' | b'\r', ..] => 1,
                // U+2028 and U+2029 end a line for TypeScript too.
                [0xE2, 0x80, 0xA8 | 0xA9, ..] => 3,
                _ => continue,
            };
            self.at.line += 1;
            line_start = Some(at + width);
        }
        let units = utf16_len(step);
        self.at.offset += units;
        self.at.column = line_start.map_or(self.at.column + units, |start| utf16_len(&step[start..]));
        self.byte = byte;
        self.at
    }
}

fn utf16_len(text: &str) -> u32 {
    if text.is_ascii() { text.len() as u32 } else { text.chars().map(|c| c.len_utf16() as u32).sum() }
}

#[cfg(test)]
mod tests {
    use super::{Locator, Position};

    #[test]
    fn counts_every_line_end_once_and_columns_in_utf16() {
        let text = "a\r\nb\rc\n😀é=x";
        let mut locator = Locator::new(text);
        assert_eq!(locator.position(3), Position { line: 1, column: 0, offset: 3 });
        assert_eq!(locator.position(text.find('x').unwrap() as u32), Position { line: 3, column: 4, offset: 11 });
        assert_eq!(locator.position(5), Position { line: 2, column: 0, offset: 5 });
    }
}
