//! Reaches an unexported class or symbol of another file through a value that the file exports:
//! `ReturnType<typeof import("./a.js").make>`. A copy would be another type to TypeScript.

use super::Path;
use crate::base::Meaning;
use crate::bind::Symbol;
use crate::lower::Lowerer;
use crate::lower::output::Level;
use crate::program::Found;
use crate::types::Type;

/// How many of a file's exports are searched.
const SEARCHED: usize = 64;

/// Where a type stands in that of a value.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    Result,
    Parameter(usize),
}

impl<'a> Lowerer<'_, 'a> {
    /// `false`, with nothing written, if no export of the file that declares `owner` leads to the type.
    pub(in crate::lower) fn through_export(
        &mut self,
        ty: Type<'a>,
        owner: Option<&'a Symbol<'a>>,
        level: Level,
    ) -> bool {
        let Some((path, part)) = owner.and_then(|owner| self.export_with(ty, owner)) else { return false };
        let (utility, end) = match part {
            Part::Whole => ("", String::new()),
            Part::Result => ("ReturnType", ">".to_owned()),
            Part::Parameter(index) => ("Parameters", format!(">[{index}]")),
        };
        self.parenthesized(utility.is_empty() && level == Level::Postfix, |this| {
            if !utility.is_empty() {
                this.global(utility, Meaning::Type);
                this.push("<");
            }
            this.push("typeof ");
            this.path(&path, Meaning::Value);
            this.push(&end);
        });
        true
    }

    fn export_with(&mut self, ty: Type<'a>, owner: &'a Symbol<'a>) -> Option<(Path<'a>, Part)> {
        let (names, home) = (self.names, owner.scope.file);
        if home.is(self.file) || !home.is_module() {
            return None;
        }
        names.members(home.module()).list.iter().take(SEARCHED).find_map(|&(_, export)| {
            let value = names.meant(Found::Symbol(export), Meaning::Value)?;
            // Another file's value may itself be declared through this one.
            let part =
                (value.has(Meaning::Value) && value.scope.file.is(home)).then(|| self.part_with(ty, value))??;
            Some((self.inferred_path(value, Meaning::Value)?, part))
        })
    }

    fn part_with(&self, wanted: Type<'a>, value: &'a Symbol<'a>) -> Option<Part> {
        let ask = self.ask();
        let ty = ask.value(value);
        if ty == wanted {
            return Some(Part::Whole);
        }
        let signature = ask.only_signature(ty)?;
        if ask.force(signature.result) == wanted {
            return Some(Part::Result);
        }
        signature.params.iter().position(|it| !it.is_optional && ask.force(it.ty) == wanted).map(Part::Parameter)
    }
}
