//! Keeps count of a changing selection under rules.

use super::RuledInstance;
use crate::rules::Selection;
use crate::solve::Counter;

pub(super) struct RuledCounter<'a> {
    instance: &'a RuledInstance<'a>,
    selection: Selection<'a>,
}

impl<'a> RuledCounter<'a> {
    pub(super) fn new(instance: &'a RuledInstance<'a>) -> Self {
        Self {
            instance,
            selection: instance.selection(&[]),
        }
    }
}

impl Counter for RuledCounter<'_> {
    fn set(&mut self, vertex: u32, copy: u32, is_chosen: bool) {
        if let Some(item) = self.instance.unowned_copies(vertex).nth(copy as usize)
            && self.selection.has(item) != is_chosen
        {
            self.selection.flip(item);
        }
    }

    fn weight(&self) -> u64 {
        self.selection.weight
    }

    fn is_allowed(&self) -> bool {
        self.instance.is_allowed(&self.selection)
    }
}
