//! What happens at one node of the branching tree: bound it, fix vertices, and close or split it.

use super::branching::Choice;
use super::cut::Sides;
use super::level::TreeLevel;
use super::tree::Tree;
use crate::bounds::{Finding, Node};
use crate::presolve::{Mark, Merge};
use crate::proof::Step;
use crate::run::{Cutoff, Meter};

/// How a visit to a node ended.
pub(super) enum Verdict {
    /// The claim is false here, and stays so with a target that is this much lower.
    Closed { margin: u64 },
    /// The node changed, or an answer was found that changes the claim. Visit again.
    Again,
    /// The bound allows the claim by this much weight, and nothing more can be fixed.
    Open { sides: Sides, slack: f64 },
    /// A stronger bound can do no more, and would split here.
    Stalled(Choice),
}

impl Tree<'_> {
    /// Returns `None` if the meter stopped it. In a trial, a stronger bound fixes nothing.
    pub(super) fn visit(
        &mut self,
        claim: Cutoff,
        is_trial: bool,
        meter: &mut Meter,
    ) -> Option<Verdict> {
        let Some((local, room)) = self.localise(claim) else {
            return Some(self.close_at_no_price());
        };
        match self.levels.last()?.stronger {
            Some(_) => self.examine(local, room, is_trial, meter),
            None => self.cut(local, room, meter),
        }
    }

    /// Closes a node whose claim fails whatever the shares are.
    fn close_at_no_price(&mut self) -> Verdict {
        self.transcript.write(|| Step::Close { price: 0 });
        Verdict::Closed { margin: 0 }
    }

    /// Bounds the node by the level's stronger relaxation, and acts on what that finds.
    fn examine(
        &mut self,
        local: Cutoff,
        room: u64,
        is_trial: bool,
        meter: &mut Meter,
    ) -> Option<Verdict> {
        meter.spend(100);
        let level = self.levels.last_mut()?;
        let problem = level.problem.clone();
        let count = level.marks.len();
        if local.target > problem.total_weight && level.trail.is_empty() {
            return Some(self.close_at_no_price());
        } else if local.target == 0 || (level.trail.is_empty() && problem.total_cost <= room) {
            let (cost, weight) = if local.target == 0 {
                (0, 0)
            } else {
                (problem.total_cost, problem.total_weight)
            };
            self.offer(&vec![weight > 0; count], cost, weight);
            return Some(Verdict::Again);
        }
        let node = Node {
            graph: problem.graph(),
            marks: &level.marks,
            room,
            target: local.target,
            is_trial,
        };
        let stronger = level.stronger.as_mut()?;
        let merge = stronger.entry.merge;
        match stronger
            .relaxation
            .examine(&node, &mut self.transcript, meter)
        {
            Finding::Refuted { margin } => return Some(Verdict::Closed { margin }),
            Finding::Split { vertex, take_first } => {
                if meter.stopped() {
                    return None;
                }
                return Some(Verdict::Stalled(Choice::given(vertex, take_first)));
            }
            Finding::Improving => {}
            Finding::Fixed(fixed) => {
                for (vertex, take) in fixed {
                    level.decide(vertex, take);
                }
            }
            Finding::Met => self.offer(&vec![false; count], 0, local.target),
            Finding::Shrink => self.descend(room, merge, meter)?,
        }
        Some(Verdict::Again)
    }

    /// Bounds the node by minimum cuts, and fixes vertices by their reduced costs.
    fn cut(&mut self, local: Cutoff, room: u64, meter: &mut Meter) -> Option<Verdict> {
        meter.spend(300);
        let is_at_root = self.is_at_root();
        let level = self.levels.last_mut()?;
        let graph = level.problem.graph();
        if !level.cut.load(graph, &level.marks, room, meter) {
            return None;
        }
        // An empty problem must not count as shrunk, or it would be reduced without end.
        if (level.cut.live_size as f64) < meter.parameters().reduce_below * graph.size() as f64 {
            self.descend(room, Merge::All, meter)?;
            return Some(Verdict::Again);
        }

        let goal = i128::from(local.target) * i128::from(level.cut.scale);
        let sides = level.cut.optimise(graph, goal, meter)?;
        let is_claim_met = sides.lower.weight >= local.target;
        for side in [&sides.lower, &sides.upper] {
            self.offer(&side.chosen, side.cost, side.weight);
        }
        let level = self.levels.last_mut()?;
        let slack = level.cut.value() - goal;
        if slack < 0 {
            self.transcript.write(|| level.state_shares());
            self.transcript.write(|| Step::Close {
                price: level.cut.price,
            });
            return Some(Verdict::Closed { margin: 0 });
        } else if is_claim_met {
            return Some(Verdict::Again);
        }

        if is_at_root {
            spread_surpluses(level, slack, meter)?;
        }
        let slack = level.cut.value() - goal;
        let (take, drop) = fixings(level, slack);
        let is_stale = is_stale_after_fixing(level, &sides, &take, &drop);
        if !(take.is_empty() && drop.is_empty()) {
            self.transcript.write(|| level.state_shares());
            for &vertex in &take {
                level.decide(vertex, true);
            }
            for &vertex in &drop {
                level.decide(vertex, false);
            }
            self.transcript.write(|| Step::Fix {
                price: level.cut.price,
                take,
                drop,
            });
        }
        let slack = slack as f64 / level.cut.scale as f64;
        Some(if is_stale {
            Verdict::Again
        } else {
            Verdict::Open { sides, slack }
        })
    }
}

/// The vertices to take and to drop: doing the opposite would cost the bound more than its slack.
fn fixings(level: &TreeLevel, slack: i128) -> (Vec<u32>, Vec<u32>) {
    let surplus = |vertex: u32| i128::from(level.cut.network.surpluses[vertex as usize]);
    let open = level
        .problem
        .graph()
        .vertices()
        .filter(|&vertex| level.marks[vertex as usize] == Mark::Open);
    open.filter(|&vertex| surplus(vertex).abs() > slack)
        .partition(|&vertex| surplus(vertex) > 0)
}

/// Whether the node must be bounded again. The relaxation stands if the fixings agree with both sides. Yet many fixings
/// make room for more.
fn is_stale_after_fixing(level: &TreeLevel, sides: &Sides, take: &[u32], drop: &[u32]) -> bool {
    let in_play = level
        .cut
        .is_in_play
        .iter()
        .filter(|&&is_in_play| is_in_play)
        .count();
    take.iter()
        .any(|&vertex| !sides.lower.chosen[vertex as usize])
        || drop
            .iter()
            .any(|&vertex| sides.upper.chosen[vertex as usize])
        || 8 * (take.len() + drop.len()) > in_play
}

/// Evens out the surpluses, so that more of them are large enough to fix their vertex.
///
/// A maximum flow leaves most vertices exactly full. But shares that balance at one price are not
/// moved off the vertices outside its optimum by any higher price. So after balancing at rising
/// prices, a vertex outside the optimum at price − δ has a deficit of δ per cost, and one inside
/// the optimum at price + δ has that surplus.
fn spread_surpluses(level: &mut TreeLevel, slack: i128, meter: &mut Meter) -> Option<()> {
    let graph = level.problem.graph();
    let price = level.cut.price;
    let cheapest = *graph.costs().iter().min()?;
    let dearest = *graph.costs().iter().max()?;
    let typical = graph.total_cost() / graph.vertex_count() as u64;
    let mut steps: Vec<u64> = [cheapest, typical, dearest]
        .iter()
        .filter_map(|&cost| u64::try_from(slack / i128::from(cost) + 1).ok())
        .filter(|&step| step < price)
        .collect();
    steps.dedup();
    if !steps.is_empty() {
        let rising = steps
            .iter()
            .map(|step| price - step)
            .chain(steps.iter().rev().map(|step| price + step));
        for price in rising.chain([price]) {
            if !level.cut.balance_at(graph, price, meter) {
                return None;
            }
        }
    }
    Some(())
}
