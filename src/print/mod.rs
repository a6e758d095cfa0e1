//! Turns a model into the text of a declaration file, and its source map.

mod lines;
mod statements;
mod writer;

pub use statements::split_marks;
pub use writer::Writer;

use crate::base::model::Model;
use crate::base::names::is_declaration_name;
use crate::base::options::{EmitOptions, NewLine};

/// Where the output goes, as far as its text shows it.
pub struct Layout {
    pub new_line: NewLine,
    /// A first line, without its line end.
    pub banner: Option<&'static str>,
    pub map: Option<MapLayout>,
}

pub struct MapLayout {
    /// The declaration file's name, without a folder.
    pub file: String,
    /// The sources, relative to the map and with forward slashes.
    pub sources: Vec<String>,
}

pub struct Printed {
    pub code: String,
    pub map: Option<String>,
}

impl Layout {
    /// For an output in its source's folder, so that no absolute path shows in the map.
    pub fn beside_source(file_name: &str, options: &EmitOptions) -> Self {
        let map = options.declaration_map.then(|| {
            let source = file_name.rsplit(['/', '\\']).next().unwrap_or(file_name);
            MapLayout { file: declaration_name(source), sources: vec![source.to_owned()] }
        });
        Layout { new_line: options.new_line, banner: None, map }
    }
}

pub fn print(model: &Model, layout: &Layout) -> Printed {
    let mut writer = Writer::new(layout, model.text.len());
    if let Some(text) = model.verbatim {
        writer.marked(model, text, &model.marks);
        return writer.finish_verbatim();
    }
    writer.push(model.str(model.header));
    for reference in &model.references {
        writer.reference(reference);
    }
    statements::print_file(model, &mut writer);
    writer.finish()
}

/// `a.mjs` gives `a.d.mts`, and `a.json` gives `a.d.json.ts`. A declaration file keeps its name.
pub fn declaration_name(source: &str) -> String {
    let (stem, extension) = source.rsplit_once('.').unwrap_or((source, ""));
    if is_declaration_name(source) {
        return source.to_owned();
    }
    match extension.to_ascii_lowercase().as_str() {
        "mjs" | "mts" => format!("{stem}.d.mts"),
        "cjs" | "cts" => format!("{stem}.d.cts"),
        "json" => format!("{stem}.d.json.ts"),
        "js" | "jsx" | "ts" | "tsx" => format!("{stem}.d.ts"),
        _ => format!("{source}.d.ts"),
    }
}
