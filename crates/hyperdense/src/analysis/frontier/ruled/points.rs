//! From the stops to the points of the result, each of which lists its changes.

use std::rc::Rc;

use super::TracedPoint;
use super::stops::{RuledPick, Stop};
use crate::solve::RuledInstance;

/// A flip on a trail takes about one part in this many of the time that listing a change does.
const FLIPS_PER_CHANGE: usize = 64;

/// A point for each stop that has an answer. Where neighbours differ so much that the changes would exceed twice the
/// size of the answer by more than `spare_changes`, some are left out.
pub(super) fn points(
    instance: &RuledInstance,
    stops: &[Stop],
    spare_changes: usize,
) -> Vec<TracedPoint> {
    let mut changes = Changes::new(instance);
    let mut listed = 0;
    let mut points = Vec::new();
    for (number, stop) in (1..).zip(stops) {
        let Some(pick) = &stop.best else { continue };
        let is_due = points.is_empty() || number == stops.len();
        // The spare changes are spread over the stops, so that the last ones are not all left out.
        let spare =
            (spare_changes as f64 * (0.25 + 0.75 * number as f64 / stops.len() as f64)) as usize;
        let has_flipped_much = changes.flips > FLIPS_PER_CHANGE * (2 * changes.copies + spare);
        if has_flipped_much && !is_due && !changes.is_on_trail_of(pick) {
            continue;
        }
        changes.go_to(pick);
        if listed + changes.changed_copies > 2 * changes.copies + spare && !is_due {
            continue;
        }
        listed += changes.changed_copies;
        let (added, removed) = changes.take();
        points.push(TracedPoint {
            budget: stop.budget,
            cost: pick.cost,
            weight: pick.weight,
            bound: stop.bound.unwrap_or(0),
            added: instance.listed(&added),
            removed: instance.listed(&removed),
        });
    }
    points
}

/// A selection that moves from pick to pick, and how it differs from the last point.
struct Changes<'a> {
    instance: &'a RuledInstance<'a>,
    at: Option<&'a RuledPick>,
    is_chosen: Vec<bool>,
    copies: usize,
    is_changed: Vec<bool>,
    changed_copies: usize,
    /// The items that were flipped since the last point.
    flipped: Vec<u32>,
    is_flipped: Vec<bool>,
    flips: usize,
}

impl<'a> Changes<'a> {
    fn new(instance: &'a RuledInstance<'a>) -> Self {
        let none = vec![false; instance.marks.len()];
        Self {
            instance,
            at: None,
            is_chosen: none.clone(),
            copies: 0,
            is_changed: none.clone(),
            changed_copies: 0,
            flipped: Vec::new(),
            is_flipped: none,
            flips: 0,
        }
    }

    fn is_on_trail_of(&self, pick: &RuledPick) -> bool {
        self.at.is_some_and(|at| Rc::ptr_eq(&at.trail, &pick.trail))
    }

    fn go_to(&mut self, pick: &'a RuledPick) {
        let mut shared = 0;
        if let Some(at) = self.at {
            if self.is_on_trail_of(pick) {
                shared = at.length.min(pick.length);
            }
            for &item in &at.trail[shared..at.length] {
                self.flip(item);
            }
        }
        for &item in &pick.trail[shared..pick.length] {
            self.flip(item);
        }
        self.at = Some(pick);
    }

    fn flip(&mut self, item: u32) {
        let size = self.instance.items().size(item) as usize;
        let toggle = |is_set: &mut bool, total: &mut usize| {
            *is_set ^= true;
            *total = if *is_set {
                *total + size
            } else {
                *total - size
            };
        };
        toggle(&mut self.is_chosen[item as usize], &mut self.copies);
        toggle(
            &mut self.is_changed[item as usize],
            &mut self.changed_copies,
        );
        if !self.is_flipped[item as usize] {
            self.is_flipped[item as usize] = true;
            self.flipped.push(item);
        }
        self.flips += 1;
    }

    /// The items that were added and removed since the last point. The selection then becomes that point.
    fn take(&mut self) -> (Vec<u32>, Vec<u32>) {
        let mut added = Vec::new();
        let mut removed = Vec::new();
        for item in self.flipped.drain(..) {
            self.is_flipped[item as usize] = false;
            if !self.is_changed[item as usize] {
                continue;
            }
            self.is_changed[item as usize] = false;
            if self.is_chosen[item as usize] {
                added.push(item);
            } else {
                removed.push(item);
            }
        }
        self.changed_copies = 0;
        (added, removed)
    }
}
