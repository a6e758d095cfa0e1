//! Doc comments as data, for the `transform` hook, and its answers as comments again.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Doc {
    pub description: String,
    pub tags: Vec<DocTag>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DocTag {
    /// Without the `@`.
    pub tag: String,
    pub name: Option<String>,
    pub text: String,
}

/// The declaration that a doc describes. Its file is the model's.
#[derive(Clone, Debug)]
pub struct DocTarget {
    pub kind: &'static str,
    pub name: String,
    pub parent: Option<String>,
    pub type_text: Option<String>,
    pub initializer: Option<String>,
}

/// A place for a doc comment in the output, filled or not.
#[derive(Clone, Debug)]
pub struct DocSlot {
    pub doc: Doc,
    pub target: DocTarget,
    pub(crate) indent: String,
    /// What to print instead, once the hook has answered.
    pub(crate) replacement: Option<String>,
}

impl DocSlot {
    /// Takes the hook's answer: a new doc, or `None` to remove the comment. Whatever it holds stays comment text.
    pub fn replace(&mut self, doc: Option<&Doc>) {
        let mut comment = String::new();
        if let Some(doc) = doc {
            doc.write(&self.indent, &mut comment);
        }
        self.replacement = Some(comment);
    }
}

impl Doc {
    /// Writes the comment, a line end and `indent`. An empty doc writes nothing.
    pub(crate) fn write(&self, indent: &str, out: &mut String) {
        let mut body = self.description.trim().to_owned();
        for tag in &self.tags {
            if !body.is_empty() {
                body.push('\n');
            }
            body.push('@');
            body.push_str(tag.tag.trim_start_matches('@'));
            // An example's code starts on a line of its own.
            if tag.tag == "example" && tag.text.contains('\n') && !tag.text.starts_with(['\n', '<']) {
                body.push('\n');
            }
            for part in [tag.name.as_deref().unwrap_or_default(), tag.text.trim_end()] {
                if !part.is_empty() && !part.starts_with('\n') && !body.ends_with('\n') {
                    body.push(' ');
                }
                body.push_str(part);
            }
        }
        write_comment(&body, indent, out);
    }
}

/// Writes plain text as a doc comment, then a line end and `indent`.
fn write_comment(body: &str, indent: &str, out: &mut String) {
    if body.is_empty() {
        return;
    }
    let body = body.replace("*/", "*\\/").replace("\r\n", "\n").replace('\r', "\n");
    if body.contains('\n') {
        out.push_str("/**\n");
        for line in body.lines() {
            out.extend([indent, if line.is_empty() { " *" } else { " * " }, line, "\n"]);
        }
        out.extend([indent, " */\n", indent]);
    } else {
        out.extend(["/** ", &body, " */\n", indent]);
    }
}
