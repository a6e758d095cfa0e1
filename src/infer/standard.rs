//! The standard library, from the table in `standard.d.ts`. Only the members that a file asks for are parsed.

use super::*;
use crate::bind::Scope;
use crate::link::FileId;
use crate::span::Span;
use crate::syntax::{self, Language, Reading};
use once_cell::sync::Lazy as LazyStatic;
use rustc_hash::{FxHashMap, FxHashSet};

const TABLE: &str = include_str!("standard.d.ts");
const STANDARD: FileId = FileId(u32::MAX);

/// All that the table has under one name.
#[derive(Default)]
struct Entry {
    /// Its declarations, an interface's with no members.
    outline: String,
    members: Vec<MemberText>,
    is_type: bool,
    is_generic: bool,
    required_arguments: u8,
}

struct MemberText {
    name: &'static str,
    kind: MemberKind,
    text: &'static str,
}

/// The parts of the table that have been parsed, by the address of their text. A project's files share them.
pub struct Standard<'a> {
    files: Map<'a, usize, &'a File<'a>>,
    members: Map<'a, usize, Member<'a>>,
}

impl<'a> Standard<'a> {
    pub fn new(arena: &'a Bump) -> &'a Self {
        arena.alloc(Standard { files: new_map(arena), members: new_map(arena) })
    }
}

/// A declaration starts on an unindented line, and its other lines start with a space or a brace.
static ENTRIES: LazyStatic<FxHashMap<&str, Entry>> = LazyStatic::new(|| {
    let mut entries = FxHashMap::<&str, Entry>::with_capacity_and_hasher(256, FxBuildHasher);
    let line_starts = memchr::memchr_iter(b'\n', TABLE.as_bytes()).map(|end| end + 1);
    let starts: Vec<usize> = line_starts.filter(|&at| !TABLE[at..].starts_with([' ', '}'])).collect();
    for text in starts.windows(2).map(|pair| &TABLE[pair[0]..pair[1]]) {
        let keywords = ["interface ", "type ", "declare var ", "declare function "];
        let Some(head) = keywords.iter().find_map(|keyword| text.strip_prefix(keyword)) else { continue };
        let (name, rest) = head.split_at(word_length(head));
        let entry = entries.entry(name).or_default();
        match text.split_once('{').filter(|_| text.starts_with("interface")) {
            Some((head, body)) => {
                entry.outline.extend([head, "{}\n"]);
                entry.members = split_members(body);
            }
            None => entry.outline.push_str(text),
        }
        if !text.starts_with("declare") {
            (entry.is_type, entry.is_generic) = (true, rest.starts_with('<'));
            entry.required_arguments = count_required(rest);
        }
    }
    entries
});

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
}

/// `body` follows an interface's opening brace.
fn split_members(body: &'static str) -> Vec<MemberText> {
    let (mut members, mut start, mut depth) = (Vec::new(), 0, 0);
    for at in memchr::memchr3_iter(b'{', b'}', b';', body.as_bytes()) {
        depth += i32::from(body.as_bytes()[at] == b'{') - i32::from(body.as_bytes()[at] == b'}');
        if depth > 0 || (depth == 0 && body.as_bytes()[at] != b';') {
            continue;
        }
        let text = body[std::mem::replace(&mut start, at + 1)..at].trim_ascii();
        let head = text.strip_prefix("readonly ").unwrap_or(text);
        let (name, rest) =
            head.split_at(if head.starts_with("[Symbol") { head.find('(').unwrap_or(0) } else { word_length(head) });
        let kind = match (name, rest.as_bytes()) {
            ("", []) => continue,
            ("", [b'[', ..]) => MemberKind::Index,
            ("", _) => MemberKind::Call,
            ("new", _) => MemberKind::Construct,
            (_, [b'(' | b'<', ..]) => MemberKind::Method,
            _ => MemberKind::Property,
        };
        members.push(MemberText { name, kind, text });
    }
    members
}

/// Counts the type parameters at the start of `rest` that have no default.
fn count_required(rest: &str) -> u8 {
    let list = rest.strip_prefix('<').and_then(|list| list.split_once('>')).map(|(list, _)| list);
    list.map_or(0, |list| list.split(',').filter(|param| !param.contains('=')).count() as u8)
}

/// How many type arguments a global type needs, as far as the table knows.
pub fn required_type_arguments(name: &str) -> usize {
    type_argument_count(name, 0)
}

/// How many type arguments to write for a global type that was given some.
pub fn type_argument_count(name: &str, given: usize) -> usize {
    match ENTRIES.get(name) {
        Some(entry) if entry.is_type && !entry.is_generic => 0,
        entry => given.max(entry.map_or(0, |entry| entry.required_arguments.into())),
    }
}

pub(super) fn is_method_name(name: &str) -> bool {
    static NAMES: LazyStatic<FxHashSet<&str>> = LazyStatic::new(|| {
        let members = ENTRIES.values().flat_map(|entry| &entry.members);
        members.filter(|it| it.kind == MemberKind::Method).map(|it| it.name).collect()
    });
    NAMES.contains(name)
}

pub fn is_standard_type(name: &str) -> bool {
    ENTRIES.get(name).is_some_and(|entry| entry.is_type)
}

fn parse_member<'a>(arena: &'a Bump, text: &'a str) -> Option<Member<'a>> {
    parse::build(arena, text, Span::between(0, text.len()), false, |it| it.member())
}

impl<'a> Checker<'a> {
    pub(super) fn standard_symbol(&self, name: &str, meaning: Meaning) -> Option<&'a Symbol<'a>> {
        let text = ENTRIES.get(name)?.outline.as_str();
        let file = *self.standard.files.borrow_mut().entry(text.as_ptr() as usize).or_insert_with(|| {
            let language = Language { has_annotations: true, is_ambient: true, ..Language::default() };
            File::new(STANDARD, syntax::parse(self.arena, text, language, Reading::Skim).0, false)
        });
        file.scope().symbol(name, meaning)
    }

    /// The members of a standard interface that a query asks for. `scope` has the interface's type parameters.
    pub(super) fn standard_members(
        &self,
        interface: &str,
        scope: &'a Scope<'a>,
        query: Query,
    ) -> impl Iterator<Item = Member<'a>> {
        let members = ENTRIES.get(interface).map_or(&[][..], |entry| &entry.members);
        let is_wanted = move |it: &&MemberText| match query {
            Query::Name(name) => it.name == name && matches!(it.kind, MemberKind::Method | MemberKind::Property),
            Query::Kind(kind) => it.kind == kind,
            Query::All => true,
        };
        members.iter().filter(is_wanted).filter_map(move |it| {
            let mut parsed = self.standard.members.borrow_mut();
            if let Some(&known) = parsed.get(&(it.text.as_ptr() as usize)) {
                return Some(known);
            }
            let origin = Origin { file: Some(scope.file), ..Origin::default() };
            let member = Member { origin, ..parse_member(self.arena, it.text)?.map(&mut |ty| scope.close(ty)) };
            parsed.insert(it.text.as_ptr() as usize, member);
            Some(member)
        })
    }

    /// Whether a signature is the table's, whose parameters may be typed more loosely than the real ones.
    pub(super) fn is_abridged(&self, signature: &Signature) -> bool {
        signature.origin.file.is_some_and(|file| file.id == STANDARD)
    }

    pub fn is_standard(&self, symbol: &Symbol) -> bool {
        symbol.scope.file.id == STANDARD
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_parses_and_declares_its_name() {
        let arena = Bump::new();
        for (name, entry) in ENTRIES.iter() {
            let (parsed, problems) = syntax::parse(&arena, &entry.outline, Language::of("a.d.ts"), Reading::Skim);
            assert_eq!(problems, [], "{name}");
            let symbol = File::new(STANDARD, parsed, false).scope().symbols().get(name);
            assert_eq!(symbol.map(|symbol| symbol.has(Meaning::Type)), Some(entry.is_type), "{name}");
        }
    }

    #[test]
    fn every_member_is_found_under_the_name_and_kind_that_it_parses_to() {
        let arena = Bump::new();
        let (whole, _) = syntax::parse(&arena, TABLE, Language::of("a.d.ts"), Reading::Skim);
        for statement in whole.statements {
            let syntax::ast::StmtKind::Interface(it) = statement.kind else { continue };
            let definition = parse::build(&arena, TABLE, it.written.span, false, |it| it.interface()).unwrap();
            let Type::Object(members, _) = definition.body else { panic!("{} has no members", it.name.text) };
            let key = |member: &Member| (member.kind, member.is_named().then(|| member.name.to_owned()));
            let indexed = ENTRIES[it.name.text].members.iter().map(|own| {
                let parsed = parse_member(&arena, own.text).unwrap();
                assert!(own.kind == parsed.kind && (!parsed.is_named() || own.name == parsed.name), "{}", own.text);
                key(&parsed)
            });
            assert_eq!(indexed.collect::<Vec<_>>(), members.iter().map(key).collect::<Vec<_>>());
        }
    }
}
