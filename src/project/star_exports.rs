//! Lists a dependency's exports, for a bundle that has to spell out an `export *`.

use super::files::Files;
use crate::diagnostics::Severity;
use crate::link::{FileId, HandWritten, Host, Linker};
use crate::model::{Declaration, Export, Exported, StatementKind};

impl Files {
    /// Sorted, and without `default`. `None` if a file on the way is missing, broken, a script, or has `export =`.
    pub fn star_exports(&self, file: FileId) -> Option<Vec<String>> {
        let mut linker = Linker::new(self, &self.settings.emit);
        let (mut names, mut files, mut next) = (Vec::new(), vec![file], 0);
        while let Some(&file) = files.get(next) {
            next += 1;
            let model = linker.declare(file, HandWritten::Split)?.model;
            if !model.is_module || model.diagnostics.iter().any(|it| it.severity == Severity::Error) {
                return None;
            }
            for statement in &model.statements {
                match statement.kind {
                    StatementKind::Declaration(Declaration { name, exported: Exported::Named, .. })
                    | StatementKind::Export(Export { exported: name, .. })
                    | StatementKind::ExportAll { name: Some(name), .. } => names.push(model.str(name).to_owned()),
                    StatementKind::ExportAll { from, .. } => {
                        let from = &model.specifiers[from as usize];
                        let target = self.resolve(file, &from.value, from.mode)?;
                        files.extend((!files.contains(&target)).then_some(target));
                    }
                    StatementKind::ExportAssignment { .. } => return None,
                    _ => {}
                }
            }
        }
        names.retain(|name| name != "default");
        names.sort_unstable();
        names.dedup();
        Some(names)
    }
}
