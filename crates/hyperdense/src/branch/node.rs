//! What happens at one node of the branching tree: bound it, fix vertices, and close or split it.

use super::level::Level;
use super::relaxation::Sides;
use super::tree::Tree;
use crate::goal::Cutoff;
use crate::meter::Meter;
use crate::presolve::Mark;
use crate::proof::Step;

/// How a visit to a node ended.
pub(super) enum Verdict {
    /// The claim is false here.
    Closed,
    /// The node changed, or an answer was found that changes the claim. Visit again.
    Again,
    /// The bound allows the claim by this much weight, and nothing more can be fixed.
    Open { sides: Sides, slack: f64 },
}

impl Tree<'_> {
    /// Returns `None` if the meter stopped it.
    pub(super) fn visit(&mut self, claim: Cutoff, meter: &mut Meter) -> Option<Verdict> {
        meter.spend(300);
        let local = self.levels.iter().try_fold(claim, |claim, level| level.inherit(claim));
        let is_at_root = self.is_at_root();
        let level = self.levels.last_mut()?;
        let Some((local, room)) = local.and_then(|local| Some((local, level.room(local)?))) else {
            self.transcript.write(|| Step::Close { price: 0 });
            return Some(Verdict::Closed);
        };
        let graph = level.problem.graph();
        level.relaxation.load(graph, &level.marks, room, meter).then_some(())?;
        if graph.size() > meter.parameters().smallest_reduced
            && (level.relaxation.live_size as f64) <= meter.parameters().reduce_below * graph.size() as f64
        {
            self.descend(room, meter)?;
            return Some(Verdict::Again);
        }

        let goal = i128::from(local.target) * i128::from(level.relaxation.scale);
        let sides = level.relaxation.optimise(graph, goal, meter)?;
        let is_claim_met = sides.lower.weight >= local.target;
        self.offer(&sides.lower);
        self.offer(&sides.upper);
        let level = self.levels.last_mut()?;
        let slack = level.relaxation.value() - goal;
        if slack < 0 {
            self.transcript.write(|| level.state_shares());
            self.transcript.write(|| Step::Close { price: level.relaxation.price });
            return Some(Verdict::Closed);
        } else if is_claim_met {
            return Some(Verdict::Again);
        }

        if is_at_root {
            spread_surpluses(level, slack, meter)?;
        }
        let slack = level.relaxation.value() - goal;
        let (take, drop) = fixings(level, slack);
        let in_play = level.relaxation.is_in_play.iter().filter(|&&is_in_play| is_in_play).count();
        // The relaxation stands if the fixings agree with both sides. Yet many of them make room for more.
        let is_stale = take.iter().any(|&vertex| !sides.lower.chosen[vertex as usize])
            || drop.iter().any(|&vertex| sides.upper.chosen[vertex as usize])
            || 8 * (take.len() + drop.len()) > in_play;
        if !(take.is_empty() && drop.is_empty()) {
            self.transcript.write(|| level.state_shares());
            take.iter().for_each(|&vertex| level.decide(vertex, true));
            drop.iter().for_each(|&vertex| level.decide(vertex, false));
            self.transcript.write(|| Step::Fix { price: level.relaxation.price, take, drop });
        }
        let slack = slack as f64 / level.relaxation.scale as f64;
        Some(if is_stale { Verdict::Again } else { Verdict::Open { sides, slack } })
    }
}

/// The vertices to take and to drop: doing the opposite would cost the bound more than its slack.
fn fixings(level: &Level, slack: i128) -> (Vec<u32>, Vec<u32>) {
    let surplus = |vertex: u32| i128::from(level.relaxation.network.surpluses[vertex as usize]);
    let open = level.problem.graph().vertices().filter(|&vertex| level.marks[vertex as usize] == Mark::Open);
    open.filter(|&vertex| surplus(vertex).abs() > slack).partition(|&vertex| surplus(vertex) > 0)
}

/// Evens out the surpluses, so that more of them are large enough to fix their vertex.
///
/// A maximum flow leaves most vertices exactly full. But shares that balance at one price are not
/// moved off the vertices outside its optimum by any higher price. So after balancing at rising
/// prices, a vertex outside the optimum at price − δ has a deficit of δ per cost, and one inside
/// the optimum at price + δ has that surplus.
fn spread_surpluses(level: &mut Level, slack: i128, meter: &mut Meter) -> Option<()> {
    let graph = level.problem.graph();
    let price = level.relaxation.price;
    let (cheapest, dearest) = (*graph.costs().iter().min()?, *graph.costs().iter().max()?);
    let typical = graph.total_cost() / graph.vertex_count() as u64;
    let mut steps: Vec<u64> = [cheapest, typical, dearest]
        .iter()
        .filter_map(|&cost| u64::try_from(slack / i128::from(cost) + 1).ok())
        .filter(|&step| step < price)
        .collect();
    steps.dedup();
    if !steps.is_empty() {
        let rising = steps.iter().map(|step| price - step).chain(steps.iter().rev().map(|step| price + step));
        for price in rising.chain([price]) {
            level.relaxation.balance_at(graph, price, meter).then_some(())?;
        }
    }
    Some(())
}
