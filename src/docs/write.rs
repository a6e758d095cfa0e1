//! Writes a comment out, followed by a line end and the indent of its declaration.

use super::{Comment, Part};
use crate::base::model::{Doc, DocTag};
use crate::jsdoc::plain_text;
use crate::syntax::blanks;
use crate::syntax::cursor::margin_width;

/// Copies a block comment, moving its margin to `indent`.
pub fn write_as_written(comment: &str, indent: &str, out: &mut String) {
    write_lines(comment, indent, out);
    out.extend(["\n", indent]);
}

/// A line with no margin keeps its indentation, which may be an example's.
fn write_lines(text: &str, indent: &str, out: &mut String) {
    // Lines whose margin is in its place already are copied at once.
    let last_line = memchr::memrchr(b'\n', text.as_bytes()).map(|at| &text[at + 1..]);
    if last_line.is_some_and(|line| line.strip_prefix(indent).is_some_and(|rest| rest.starts_with(" *"))) {
        return out.push_str(text);
    }
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).chain([text.len()]) {
        let line = &text[start..end];
        let unindented = &line[blanks::leading(line.as_bytes())..];
        match margin_width(unindented.as_bytes()) {
            _ if start == 0 => out.push_str(line),
            _ if line.is_empty() && text.as_bytes()[start - 1] == b'\r' && text.as_bytes().get(end) == Some(&b'\n') => {
            }
            0 => out.extend(["\n", line]),
            3 if unindented[3..].starts_with('/') => out.extend(["\n", indent, " * ", &unindented[3..]]),
            width => out.extend(["\n", indent, " *", &unindented[width..]]),
        }
        start = end + 1;
    }
}

impl Comment<'_> {
    pub fn write(&self, indent: &str, out: &mut String) {
        match (self.untouched, &self.parts[..]) {
            (_, []) => return,
            (Some(text), _) => return write_as_written(text, indent, out),
            _ => {}
        }
        let is_one_line =
            matches!(&self.parts[..], [only] if memchr::memchr2(b'\n', b'\r', only.text.as_bytes()).is_none());
        out.push_str("/**");
        let start = out.len();
        for (index, part) in self.parts.iter().enumerate() {
            if index > 0 && part.after_blank_line {
                out.extend(["\n", indent, " *"]);
            }
            out.extend(if is_one_line { ["", "", " "] } else { ["\n", indent, " * "] });
            part.write(indent, out);
        }
        // `///` lines and default values can hold anything.
        if memchr::memchr_iter(b'/', &out.as_bytes()[start..]).any(|at| out.as_bytes()[start + at - 1] == b'*') {
            let escaped = out.split_off(start).replace("*/", "*\\/");
            out.push_str(&escaped);
        }
        out.extend(if is_one_line { ["", "", " */\n", indent] } else { ["\n", indent, " */\n", indent] });
    }

    pub fn to_doc(&self) -> Doc {
        let descriptions: Vec<String> =
            self.parts.iter().filter(|part| part.kind.is_none()).map(|part| plain_text(part.text)).collect();
        let tag = |part: &Part| {
            let mut text = plain_text(part.text);
            part.write_default(&mut text);
            DocTag {
                tag: part.word.to_owned(),
                name: (!part.name.is_empty()).then(|| part.name.to_owned()),
                text: text.trim_start_matches('\n').to_owned(),
            }
        };
        Doc {
            description: descriptions.join("\n\n"),
            tags: self.parts.iter().filter(|part| part.kind.is_some()).map(tag).collect(),
        }
    }
}

impl Part<'_> {
    fn write(&self, indent: &str, out: &mut String) {
        if self.kind.is_some() {
            out.extend(["@", self.word, if self.name.is_empty() { "" } else { " " }, self.name]);
            if !self.text.is_empty() && !self.starts_below {
                out.push(' ');
            }
        }
        write_lines(self.text, indent, out);
        self.write_default(out);
    }

    /// Editors do not show the `10` of `[limit=10]`, so it joins the text.
    fn write_default(&self, out: &mut String) {
        if let Some(default) = self.default.filter(|default| !default.is_empty()) {
            out.extend([
                if out.is_empty() { "" } else { " " },
                "(default: `",
                &plain_text(default).replace('\n', " "),
                "`)",
            ]);
        }
    }
}
