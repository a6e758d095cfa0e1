//! Converts JSX elements to the expressions in their braces.

use super::{Converter, js, span};
use crate::syntax::ast::{Expr, ExprKind};

impl<'a> Converter<'a> {
    pub(super) fn jsx(&mut self, attributes: &[js::JSXAttrOrSpread], children: &[js::JSXElementChild]) -> ExprKind<'a> {
        let mut parts = Vec::new();
        self.jsx_attributes(attributes, &mut parts);
        self.jsx_children(children, &mut parts);
        ExprKind::Jsx(self.arena.alloc_slice_copy(&parts))
    }

    fn jsx_element(&mut self, element: &js::JSXElement, parts: &mut Vec<&'a Expr<'a>>) {
        self.nested(span(element.span), |this| {
            this.jsx_attributes(&element.opening.attrs, parts);
            this.jsx_children(&element.children, parts);
        });
    }

    fn jsx_fragment(&mut self, fragment: &js::JSXFragment, parts: &mut Vec<&'a Expr<'a>>) {
        self.nested(span(fragment.span), |this| this.jsx_children(&fragment.children, parts));
    }

    fn jsx_braces(&mut self, braces: &js::JSXExprContainer, parts: &mut Vec<&'a Expr<'a>>) {
        if let js::JSXExpr::Expr(expr) = &braces.expr {
            parts.push(self.expr(expr));
        }
    }

    fn jsx_attributes(&mut self, attributes: &[js::JSXAttrOrSpread], parts: &mut Vec<&'a Expr<'a>>) {
        for attribute in attributes {
            match attribute {
                js::JSXAttrOrSpread::SpreadElement(spread) => parts.push(self.expr(&spread.expr)),
                js::JSXAttrOrSpread::JSXAttr(attribute) => match &attribute.value {
                    Some(js::JSXAttrValue::JSXExprContainer(braces)) => self.jsx_braces(braces, parts),
                    Some(js::JSXAttrValue::JSXElement(element)) => self.jsx_element(element, parts),
                    Some(js::JSXAttrValue::JSXFragment(fragment)) => self.jsx_fragment(fragment, parts),
                    _ => {}
                },
            }
        }
    }

    fn jsx_children(&mut self, children: &[js::JSXElementChild], parts: &mut Vec<&'a Expr<'a>>) {
        for child in children {
            match child {
                js::JSXElementChild::JSXExprContainer(braces) => self.jsx_braces(braces, parts),
                js::JSXElementChild::JSXSpreadChild(spread) => parts.push(self.expr(&spread.expr)),
                js::JSXElementChild::JSXElement(element) => self.jsx_element(element, parts),
                js::JSXElementChild::JSXFragment(fragment) => self.jsx_fragment(fragment, parts),
                js::JSXElementChild::JSXText(_) => {}
            }
        }
    }
}
