//! Lists a dependency's exports, for a bundle that has to spell out an `export *`.

use super::files::Files;
use crate::base::stack::on_large_stack;
use crate::base::{Bump, ColdSort, FileId};
use crate::program::{Names, Program};

impl Files {
    /// Sorted, and without `default`. `None` if a file on the way is missing, broken, a script, or has `export =`.
    pub fn star_exports(&self, file: FileId) -> Option<Vec<String>> {
        on_large_stack(|| {
            let (arena, program) = (Bump::new(), Program::new(self));
            let names = Names::new(&arena, &program, &self.settings.emit);
            let file = self.bound(self.at(file))?.file();
            if !file.is_module() || names.hides_exports(file.module()) {
                return None;
            }
            let members = names.members(file.module());
            let exported = members.list.iter().filter(|(name, _)| *name != "default");
            let mut list: Vec<String> = exported.map(|(name, _)| (*name).to_owned()).collect();
            list.cold_sort();
            members.is_complete.then_some(list)
        })
    }
}
