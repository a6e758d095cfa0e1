//! Where a type cannot be had: writes the nearest valid one, and warns.

use super::Lowerer;
use super::output::Level;
use crate::base::diagnostics::Problem;
use crate::base::model::{Gap, GapKind};
use crate::base::{Meaning, Span, Stuck, diagnostics};
use crate::bind::Origin;
use crate::docs;
use crate::syntax::ast::Ident;
use crate::types::Type;
use rustc_hash::FxHashSet;

/// What a warning is about.
#[derive(Clone, Copy)]
pub(super) struct Blame<'a> {
    pub kind: GapKind,
    pub name: Ident<'a>,
}

/// How things stood before a member's type was written.
pub(super) struct Watched {
    outer: Option<Stuck>,
    start: u32,
    problems: usize,
}

impl<'a> Lowerer<'_, 'a> {
    /// The one way from a guess or a stuck question to text: `nearest`, or else `any`, with a warning.
    pub(super) fn give_up(&mut self, nearest: Option<Type<'a>>, stuck: Stuck, level: Level) {
        self.note_stuck(stuck);
        match nearest {
            Some(nearest) => self.ty(nearest, level),
            None => self.push("any"),
        }
    }

    /// Makes the declaration that is being written warn.
    pub(super) fn note_stuck(&mut self, stuck: Stuck) {
        if self.stuck.is_none() || stuck == Stuck::TooLarge {
            self.stuck = Some(stuck);
        }
    }

    /// Writes the type of what `name` names, and warns there if any of it was stuck. One that is too large is `any`.
    #[inline]
    pub(super) fn checked(&mut self, kind: GapKind, name: Ident<'a>, write: impl FnOnce(&mut Self)) {
        self.refuel();
        let outer_stuck = self.stuck.take();
        let outer_blame = std::mem::replace(&mut self.here.blame, Blame { kind, name });
        let outer_start = std::mem::replace(&mut self.here.type_start, self.model.text.len());
        let (checkpoint, gaps, problems) = (self.checkpoint(), self.model.gaps.len(), self.problems.len());
        write(self);
        if let Some(stuck) = self.stuck {
            let start = self.here.type_start;
            let lead = [": ", " = "].into_iter().find(|lead| self.model.text[start..].starts_with(lead));
            let is_type = self.model.text.len() > start && (kind != GapKind::Base || lead.is_some());
            if is_type && kind != GapKind::EnumMember && (stuck == Stuck::TooLarge || self.must_fit_base()) {
                self.roll_back(checkpoint);
                self.model.gaps.truncate(gaps);
                self.push(if lead.is_some() { ": " } else { "" });
                if kind == GapKind::Result && self.is_in_async_method(name) {
                    self.global("Promise", Meaning::Type);
                    self.push("<any>");
                } else {
                    self.push("any");
                }
            }
            if !self.has_blamed_member(problems, stuck) {
                self.note_gap(start as u32, stuck);
            }
        }
        (self.stuck, self.here.blame, self.here.type_start) = (outer_stuck, outer_blame, outer_start);
    }

    #[cold]
    fn note_gap(&mut self, start: u32, stuck: Stuck) {
        let (Blame { kind, name }, ty) = (self.here.blame, self.type_from(start));
        self.model.gaps.push(Gap { kind, name: name.span, ty });
        self.warn(self.here.blame, stuck, ty);
    }

    /// The declarations around a component's props and slots are not its author's, so there a warning names the
    /// innermost member. This starts one, and [`Lowerer::blame_member`] ends it.
    pub(super) fn watch_member(&mut self) -> Option<Watched> {
        (self.file.parsed.language.is_translated && self.stuck != Some(Stuck::TooLarge)).then(|| Watched {
            outer: self.stuck.take(),
            start: self.position(),
            problems: self.problems.len(),
        })
    }

    pub(super) fn blame_member(&mut self, name: &'a str, origin: Origin<'a>, watched: Watched) {
        let Some(stuck) = std::mem::replace(&mut self.stuck, watched.outer) else { return };
        self.note_stuck(stuck);
        let is_own = !name.is_empty() && origin.file.is_some_and(|it| it.is(self.file));
        if is_own && stuck != Stuck::TooLarge && !self.has_blamed_member(watched.problems, stuck) {
            let end = self.file.text.ceil_char_boundary(origin.name_at as usize + name.len());
            let name = Ident { text: name, span: Span::new(origin.name_at, end as u32) };
            self.warn(Blame { kind: GapKind::Property, name }, stuck, self.type_from(watched.start));
            self.last_blamed = self.problems.len();
        }
    }

    /// Whether a member has had the warning since there were so many `problems`.
    pub(super) fn has_blamed_member(&self, problems: usize, stuck: Stuck) -> bool {
        stuck != Stuck::TooLarge && problems < self.last_blamed && self.last_blamed <= self.problems.len()
    }

    /// What has been written from `start` on, without the sign before it.
    fn type_from(&self, start: u32) -> Span {
        let text = self.model.str(self.span_from(start));
        self.span_from(start + (text.len() - text.trim_start_matches(['?', ':', ' ', '=']).len()) as u32)
    }

    /// `written` is what the output has instead.
    pub(super) fn warn(&mut self, Blame { kind, name }: Blame<'a>, stuck: Stuck, written: Span) {
        let is_js = self.file.parsed.language.is_written_in_js();
        let written = self.model.str(written);
        self.problems.push(diagnostics::uncertain_type(name.span, stuck, kind, name.text, written, is_js));
    }

    /// Takes back the warnings that a comment silences. Then `--fix` leaves their places alone too.
    pub(super) fn silence(&mut self) {
        let file = self.file;
        if self.problems.is_empty() || !file.text.contains(diagnostics::ignore::IGNORE_TAG) {
            return;
        }
        let is_silenced = |problem: &mut Problem| docs::is_silenced(file, problem);
        let mut silenced: FxHashSet<Span> = self.problems.extract_if(.., is_silenced).map(|it| it.span).collect();
        self.problems.iter().for_each(|problem| _ = silenced.remove(&problem.span));
        self.model.gaps.retain(|gap| !silenced.contains(&gap.name));
    }
}
