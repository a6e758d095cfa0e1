//! A file's habits, so that what a fix adds looks like the rest.

/// A type that is no longer than this goes on one line.
const LINE_WIDTH: usize = 80;

pub struct Style<'a> {
    text: &'a str,
    pub new_line: &'static str,
    indent_unit: &'a str,
    has_single_quotes: bool,
    /// `@returns` or `@return`.
    pub returns_tag: &'static str,
}

impl<'a> Style<'a> {
    pub fn of(text: &'a str) -> Self {
        let count = |part: &str| text.matches(part).count();
        let (line_feeds, pairs) = (count("\n"), count("\r\n"));
        let code = || {
            text.split(['\n', '\r'])
                .filter(|line| !line.trim_start().starts_with(['*', '/']) && !line.trim().is_empty())
        };
        let quotes = |quote: char| code().map(|line| line.matches(quote).count()).sum::<usize>();
        Style {
            text,
            new_line: match () {
                () if pairs * 2 > line_feeds => "\r\n",
                () if line_feeds == 0 && text.contains('\r') => "\r",
                () => "\n",
            },
            indent_unit: code().map(indent_of).find(|indent| !indent.is_empty()).unwrap_or("  "),
            has_single_quotes: quotes('\'') > quotes('"'),
            returns_tag: if count("@return ") > count("@returns ") { "@return" } else { "@returns" },
        }
    }

    /// What stands before `at` on its line.
    pub fn line_before(&self, at: u32) -> &'a str {
        self.text[..at as usize].rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    pub fn indent_at(&self, at: u32) -> &'a str {
        indent_of(self.line_before(at))
    }

    pub fn starts_line(&self, at: u32) -> bool {
        self.line_before(at).trim().is_empty()
    }

    /// Lays out a type of tsc's. Each line after the first starts with `margin`; with none it stays on one line.
    pub fn lay_out(&self, ty: &str, margin: Option<&str>) -> String {
        let ty = if self.has_single_quotes { with_single_quotes(ty) } else { ty.to_owned() };
        let mut flat = String::new();
        for line in ty.lines().map(str::trim) {
            if line.starts_with('}') && flat.ends_with(';') {
                flat.pop();
            }
            flat.extend([if flat.is_empty() { "" } else { " " }, line]);
        }
        let Some(margin) = margin.filter(|_| flat.len() > LINE_WIDTH) else { return flat };
        let indented = ty.lines().map(|line| self.indent_unit.repeat(indent_of(line).len() / 4) + line.trim_start());
        indented.collect::<Vec<_>>().join(&format!("{}{margin}", self.new_line))
    }
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// A type with a template or an escape keeps its quotes: there a quote may be text.
fn with_single_quotes(ty: &str) -> String {
    if ty.contains(['`', '\\']) {
        return ty.to_owned();
    }
    let (mut result, mut rest) = (String::new(), ty);
    while let Some(start) = rest.find(['"', '\'']) {
        let Some(length) = rest[start + 1..].find(&rest[start..=start]) else { break };
        let value = &rest[start + 1..start + 1 + length];
        let quote = if value.contains('\'') { "\"" } else { "'" };
        result.extend([&rest[..start], quote, value, quote]);
        rest = &rest[start + length + 2..];
    }
    result + rest
}
