//! The dynamic programme: every unbeaten pair of cost and weight whose value reaches a floor.
//!
//! The paper tabulates the least cost for each last interval and each count. This sweep keeps only
//! the pairs that occur, so large weights cost nothing by themselves, and it drops each pair whose
//! [`ValuesToGo`] are below the floor, which near the best value leaves very few.
//!
//! At a boundary a partial selection is either *closed*, or has an unfinished segment. The future of
//! the latter depends only on which of the runs across the boundary begin inside that segment, so
//! such selections fall into one *group* for each start of such a run.

use std::mem;

use super::labels::{FINISHED, Label, SegmentTrail, merge, thin};
use super::line::Line;
use super::part::OpenLine;
use super::prices::ValuesToGo;
use crate::flow::Price;
use crate::presolve::Mark;
use crate::run::{Meter, SolverAnswer};

/// The selections that are sought.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) price: Price,
    pub(super) floor: i128,
    pub(super) most_cost: u64,
    /// A longer front is thinned, which makes the sweep a heuristic.
    pub(super) width: usize,
}

/// What a sweep found.
pub(super) struct ParetoFront {
    /// The line that was swept: what the marks left open.
    pub(super) part: OpenLine,
    /// Costs and weights within `part`.
    pub(super) labels: Vec<Label>,
    /// Whether nothing was thinned, so that each selection within the limits is matched by a label.
    pub(super) complete: bool,
    trail: SegmentTrail,
}

impl ParetoFront {
    /// Sweeps the vertices that `marks` leaves open. `None` if time or memory ran out.
    pub(super) fn find(
        line: &Line,
        marks: &[Mark],
        limits: Limits,
        meter: &mut Meter,
    ) -> Option<Self> {
        let part = line.part(marks);
        let Some(most_cost) = limits.most_cost.checked_sub(part.taken.cost) else {
            return Some(Self {
                part,
                labels: Vec::new(),
                complete: true,
                trail: SegmentTrail::new(),
            });
        };
        let floor = limits.floor - limits.price.value_at(part.taken.cost, part.taken.weight);
        let open_limits = Limits {
            floor,
            most_cost,
            ..limits
        };
        let mut sweep = Sweep::new(&part.line, open_limits);
        meter.spend(line.work() + part.line.work());
        for boundary in 0..part.line.vertex_count() {
            sweep.open(boundary);
            sweep.close(boundary + 1, meter)?;
        }
        let Sweep {
            closed: mut labels,
            complete,
            trail,
            ..
        } = sweep;
        labels.retain(|label| label.value(limits.price) >= floor);
        Some(Self {
            part,
            labels,
            complete,
            trail,
        })
    }

    /// A label's selection within `part`.
    pub(super) fn selection(&self, label: &Label) -> SolverAnswer {
        SolverAnswer {
            vertices: self.trail.vertices(label),
            cost: label.cost as u64,
            weight: label.weight as u64,
        }
    }
}

/// The unfinished selections that complete the runs which start at `start` or later.
struct OpenGroup {
    start: u32,
    /// A front. To make it current, add the boundary's position to costs and `gained` to weights.
    labels: Vec<Label>,
    gained: i64,
    /// At least the value of every label as it is stored.
    best: i128,
    /// How many runs across the boundary this group completes and the next does not.
    pending: usize,
    /// Whether a run from `start` has ended. Until then, a later opening gets the same for less.
    paid_off: bool,
}

/// The state of the programme at one boundary.
struct Sweep<'a> {
    line: &'a Line,
    limits: Limits,
    values_to_go: ValuesToGo,
    closed: Vec<Label>,
    /// At least the value of every closed label.
    closed_best: i128,
    /// By rising start.
    groups: Vec<OpenGroup>,
    trail: SegmentTrail,
    /// The length of the trail at which its garbage is next collected.
    next_collection: usize,
    complete: bool,
    /// The buffer into which fronts are merged.
    spare: Vec<Label>,
    /// Work that the meter has not been told of yet.
    work: usize,
}

impl<'a> Sweep<'a> {
    fn new(line: &'a Line, limits: Limits) -> Self {
        Self {
            line,
            limits,
            values_to_go: ValuesToGo::new(line, limits.price),
            closed: vec![Label::EMPTY],
            closed_best: 0,
            groups: Vec::new(),
            trail: SegmentTrail::new(),
            next_collection: 0,
            complete: true,
            spare: Vec::new(),
            work: 0,
        }
    }

    /// Lets the closed selections begin a segment, if a run starts here.
    fn open(&mut self, boundary: u32) {
        let price = self.limits.price;
        let pending = self.line.starting(boundary).len();
        let needed = self.limits.floor - self.values_to_go.after.touching[boundary as usize];
        if pending > 0 && self.closed_best >= needed {
            let back = -(self.line.position(boundary) as i64);
            let labels: Vec<Label> = self
                .closed
                .iter()
                .filter(|label| label.value(price) >= needed)
                .map(|label| Label {
                    opening: boundary,
                    ..label.shifted(back, 0)
                })
                .collect();
            self.work += 2 * self.closed.len();
            if !labels.is_empty() {
                let best = self.closed_best + price.value(back, 0);
                self.groups.push(OpenGroup {
                    start: boundary,
                    labels,
                    gained: 0,
                    best,
                    pending,
                    paid_off: false,
                });
                return;
            }
        }
        if let Some(group) = self.groups.last_mut() {
            group.pending += pending;
        }
    }

    /// Credits the runs that end here, and lets the groups that gain finish their segments.
    fn close(&mut self, boundary: u32, meter: &mut Meter) -> Option<()> {
        let mut gainers = 0;
        for run in self.line.ending(boundary) {
            let count = self
                .groups
                .partition_point(|group| group.start <= run.start);
            for group in &mut self.groups[..count] {
                group.gained += run.weight as i64;
            }
            if let Some(group) = self.groups[..count].last_mut() {
                group.pending -= 1;
                group.paid_off |= group.start == run.start;
            }
            gainers = gainers.max(count);
            self.settle(count, meter)?;
        }
        for group in 0..gainers {
            self.finish(group, boundary);
            self.settle(1, meter)?;
        }
        if gainers > 0 {
            self.regroup(boundary);
        }
        let unfinished: usize = self.groups.iter().map(|group| group.labels.len()).sum();
        let label_count = self.closed.len() + unfinished;
        self.settle(4 * self.groups.len(), meter)?;
        if label_count > meter.parameters().most_labels {
            return None;
        }
        Some(())
    }

    /// Counts work and keeps the trail small. `None` if the sweep must stop.
    fn settle(&mut self, work: usize, meter: &mut Meter) -> Option<()> {
        if self.trail.len() >= self.next_collection {
            let mut fronts: Vec<_> = self
                .groups
                .iter_mut()
                .map(|group| &mut group.labels)
                .collect();
            fronts.push(&mut self.closed);
            self.work += 2 * self.trail.len();
            self.trail.collect_garbage(&mut fronts);
            if self.trail.len() > meter.parameters().most_trail {
                return None;
            }
            self.next_collection =
                2 * self.trail.len() + fronts.iter().map(|front| front.len()).sum::<usize>();
        }
        if meter.spend(work + mem::take(&mut self.work)) {
            return None;
        }
        Some(())
    }

    /// Offers a group's selections to the closed front.
    fn finish(&mut self, group: usize, boundary: u32) {
        let Limits {
            price,
            floor,
            most_cost,
            width,
        } = self.limits;
        let group = &self.groups[group];
        let position = self.line.position(boundary) as i64;
        let needed = floor - self.values_to_go.after.best[boundary as usize];
        let best = group.best + price.value(position, group.gained);
        if !group.paid_off || best < needed {
            return;
        }
        let is_promising = |label: &Label| label.value(price) >= needed;
        let offered = group
            .labels
            .iter()
            .map(|label| label.shifted(position, group.gained))
            .take_while(|label| label.cost as u64 <= most_cost);
        merge(
            self.closed.iter().copied().filter(is_promising),
            offered.filter(is_promising),
            &mut self.spare,
        );
        self.work += 3 * (self.closed.len() + group.labels.len());
        mem::swap(&mut self.closed, &mut self.spare);
        if self.closed.len() > width {
            thin(&mut self.closed, width, price);
            self.complete = false;
        }
        for label in &mut self.closed {
            if label.opening != FINISHED {
                self.trail.finish(label, boundary);
            }
        }
        self.closed_best = self.closed_best.max(best);
    }

    /// Drops the groups that cannot reach the floor, and joins those that no run tells apart any more.
    fn regroup(&mut self, boundary: u32) {
        let Limits {
            price,
            floor,
            most_cost,
            width,
        } = self.limits;
        let position = self.line.position(boundary) as i64;
        let needed = |group: &OpenGroup| {
            floor
                - self.values_to_go.continuing[boundary as usize]
                - price.value(position, group.gained)
        };
        // A last group with no run across the boundary is no better than closing and opening again.
        while self.groups.pop_if(|group| group.pending == 0).is_some() {}
        let is_hopeless = |group: &OpenGroup| {
            group.best < needed(group)
                || group
                    .labels
                    .first()
                    .is_none_or(|label| (label.cost + position) as u64 > most_cost)
        };
        // Where the closure returns true, `later` is removed: dropped, or joined to `earlier`.
        self.groups.dedup_by(|later, earlier| {
            if is_hopeless(later) {
                earlier.pending += later.pending;
                return true;
            }
            if earlier.pending > 0 {
                return false;
            }
            let lead = later.gained - earlier.gained;
            let needed = needed(earlier);
            let is_promising = |label: &Label| {
                (label.cost + position) as u64 <= most_cost && label.value(price) >= needed
            };
            let joining = later.labels.iter().map(|label| label.shifted(0, lead));
            merge(
                earlier.labels.iter().copied().filter(is_promising),
                joining.filter(is_promising),
                &mut self.spare,
            );
            self.work += 3 * (earlier.labels.len() + later.labels.len());
            if self.spare.len() > width {
                thin(&mut self.spare, width, price);
                self.complete = false;
            }
            earlier.labels.clone_from(&self.spare);
            earlier.best = earlier.best.max(later.best + price.value(0, lead));
            earlier.pending = later.pending;
            earlier.paid_off = true;
            true
        });
        if self.groups.first().is_some_and(is_hopeless) {
            self.groups.remove(0);
        }
    }
}
