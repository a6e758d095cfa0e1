//! Finds the written members of one name in an interface, which may have thousands.

use super::written::{Group, WrittenMember};
use crate::base::{Bump, ColdSort};
use crate::syntax::types::KeyNode;
use std::cell::{Cell, OnceCell};

/// Sorting the members costs about as much as this many searches through them.
const SEARCHES_FOR_AN_INDEX: u32 = 100;

#[derive(Default)]
pub struct NameIndex<'a> {
    searches: Cell<u32>,
    sorted: OnceCell<&'a [WrittenMember<'a>]>,
}

impl<'a> NameIndex<'a> {
    /// `members` must be the same in each call. Those with a computed name are never found.
    pub(super) fn find(
        &self,
        arena: &'a Bump,
        members: impl Iterator<Item = WrittenMember<'a>>,
        name: &str,
    ) -> Group<'a> {
        let is_it = |(node, _): &WrittenMember| {
            node.name == name && node.is_named() && !matches!(node.key, KeyNode::Computed(_))
        };
        if self.searches.get() < SEARCHES_FOR_AN_INDEX {
            self.searches.set(self.searches.get() + 1);
            return members.filter(is_it).collect();
        }
        let key = |(node, _): &WrittenMember<'a>| (node.name.len(), node.name);
        let sorted = self.sorted.get_or_init(|| {
            let all = arena.collect(members);
            all.cold_sort_by_key(key);
            all
        });
        let rest = &sorted[sorted.partition_point(|member| key(member) < (name.len(), name))..];
        rest.iter().copied().take_while(|(node, _)| node.name == name).filter(is_it).collect()
    }
}
