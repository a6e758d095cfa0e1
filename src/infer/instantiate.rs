//! Puts type arguments in the place of type parameters.

use super::*;
use crate::bind::Binding;

#[derive(Clone, Copy, Default)]
pub struct Mapping<'a> {
    params: &'a [TypeParam<'a>],
    pub(super) arguments: &'a [Ty<'a>],
    /// What the type `this` becomes.
    this: Option<Ty<'a>>,
}

impl<'a> Mapping<'a> {
    pub fn new(params: &'a [TypeParam<'a>], arguments: &'a [Ty<'a>]) -> Self {
        Mapping { params, arguments, this: None }
    }

    pub fn with_this(self, this: Ty<'a>) -> Self {
        Mapping { this: Some(this), ..self }
    }

    fn argument_for(&self, param: &TypeParam) -> Option<Ty<'a>> {
        self.arguments.get(self.params.iter().position(|own| own.is(param))?).copied()
    }
}

impl<'a> Checker<'a> {
    pub fn instantiate(&self, ty: Ty<'a>, mapping: Mapping<'a>) -> Ty<'a> {
        if mapping.params.is_empty() && mapping.this.is_none() {
            return ty;
        }
        match *ty {
            Type::Keyword(_) | Type::Literal(_) | Type::Fresh(_) | Type::Entity(_) | Type::Enum(_) => ty,
            Type::Param(param, _) | Type::Infer(param) => mapping.argument_for(param).unwrap_or(ty),
            Type::This(_) => mapping.this.unwrap_or(ty),
            Type::Lazy(_) => self.lazy(move |checker| checker.instantiate(checker.force(ty), mapping)),
            // Text that does not change keeps its author's layout.
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. })
                if !is_affected(written, scope.file.text, mapping) =>
            {
                ty
            }
            Type::Scoped(_) => self.instantiate(self.expand(ty), mapping),
            Type::Conditional(it) if let Type::Param(param, _) = self.expand(it.check) => {
                self.distribute(ty, param, mapping)
            }
            Type::Union(types) => {
                self.type_step(|| self.union(&types.iter().map(|it| self.instantiate(it, mapping)).collect::<Types>()))
            }
            Type::Tuple(_) => self.spread_tuple(self.instantiate_children(ty, mapping)),
            _ => self.instantiate_children(ty, mapping),
        }
    }

    fn instantiate_children(&self, ty: Ty<'a>, mapping: Mapping<'a>) -> Ty<'a> {
        self.type_step(|| ty.map_children(self.arena, &mut |child| self.instantiate(child, mapping)))
    }

    /// `T extends U ? X : Y` is taken once for each member of a union that `T` becomes.
    fn distribute(&self, conditional: Ty<'a>, param: &TypeParam<'a>, mapping: Mapping<'a>) -> Ty<'a> {
        let Some(argument) = mapping.argument_for(param) else {
            return self.instantiate_children(conditional, mapping);
        };
        if self.structure(argument).is_opaque() {
            self.doubt(Doubt::Unseen);
        }
        let with = |one: Ty<'a>| {
            let arguments: Types = mapping
                .params
                .iter()
                .zip(mapping.arguments)
                .map(|(own, &given)| if own.is(param) { one } else { given })
                .collect();
            self.instantiate_children(conditional, Mapping { arguments: self.list(&arguments), ..mapping })
        };
        self.union(&self.alternatives(argument).into_iter().map(with).collect::<Types>())
    }

    /// `[a, ...[b, c]]` is `[a, b, c]`.
    fn spread_tuple(&self, tuple: Ty<'a>) -> Ty<'a> {
        let Type::Tuple(elements) = *tuple else { return tuple };
        if !elements.iter().any(|element| element.rest) {
            return tuple;
        }
        let spread = |element: &'a Element<'a>| {
            if element.rest
                && let Type::Tuple(inner) = *self.mutable(element.ty)
            {
                inner
            } else {
                std::slice::from_ref(element)
            }
        };
        let elements: Vec<Element> = elements.iter().flat_map(spread).copied().collect();
        if elements.len() > 10_000 {
            self.unresolved(Doubt::TooLarge)
        } else {
            self.make(Type::Tuple(self.list(&elements)))
        }
    }

    /// Whether one of `params` may occur in the type.
    pub(super) fn mentions(&self, ty: Ty<'a>, params: &'a [TypeParam<'a>]) -> bool {
        let found = self.step(|| match *self.force(ty) {
            Type::Param(param, _) | Type::Infer(param) => params.iter().any(|own| own.is(param)),
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. }) => {
                is_affected(written, scope.file.text, Mapping::new(params, &[]))
            }
            Type::Scoped(_) => self.mentions(self.expand(ty), params),
            ref other => other.any_child(&mut |child| self.mentions(child, params)),
        });
        found.unwrap_or(true)
    }

    /// Whether a type parameter stands in the type, outside its signatures.
    pub(super) fn has_free_params(&self, ty: Ty<'a>) -> bool {
        let found = self.step(|| match *self.force(ty) {
            Type::Param(..) | Type::This(_) => true,
            Type::Function(_) | Type::Constructor(_) | Type::Object(..) => false,
            Type::Scoped(Scoped { written: Type::Text(written), scope, .. }) => written.notes.iter().any(|note| {
                matches!(note.kind, NoteKind::Name { .. })
                    && matches!(
                        scope.lookup(note.span.of(scope.file.text), Meaning::Type),
                        Some(Binding::TypeParam(..))
                    )
            }),
            Type::Scoped(_) => self.has_free_params(self.expand(ty)),
            ref other => other.any_child(&mut |child| self.has_free_params(child)),
        });
        found.unwrap_or(true)
    }
}

fn is_affected(written: &Written, source: &str, mapping: Mapping) -> bool {
    written.notes.iter().any(|note| match note.kind {
        NoteKind::Name { meaning: Meaning::Type, .. } => {
            mapping.params.iter().any(|param| param.name == note.span.of(source))
        }
        NoteKind::This => mapping.this.is_some(),
        _ => false,
    })
}
