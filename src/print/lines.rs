//! Tells which lines of a declaration start inside a template literal type, where indentation is text.

#[derive(Default)]
pub(super) struct Lines {
    /// What ends the comment, the string or the template that is open.
    awaited: Option<&'static str>,
}

impl Lines {
    pub fn is_in_template(&self) -> bool {
        self.awaited == Some("`")
    }

    pub fn read(&mut self, line: &str) {
        const PAIRS: [(&str, &str); 5] = [("/*", "*/"), ("//", "\n"), ("\"", "\""), ("'", "'"), ("`", "`")];
        let mut rest = line.as_bytes();
        while let [first, ..] = rest {
            let starts = |text: &str| rest.starts_with(text.as_bytes());
            let length = match self.awaited {
                Some("\"" | "'" | "`") if *first == b'\\' => 2,
                Some(end) if starts(end) => {
                    self.awaited = None;
                    end.len()
                }
                None if let Some((start, end)) = PAIRS.into_iter().find(|(start, _)| starts(start)) => {
                    self.awaited = Some(end);
                    start.len()
                }
                _ => 1,
            };
            rest = rest.get(length..).unwrap_or_default();
        }
    }
}
