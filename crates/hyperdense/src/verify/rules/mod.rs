//! Checks a claim about a hypergraph with rules, or under limits.

mod kernel;
mod replay;
mod tally;

use std::cmp::Ordering;
use std::sync::Arc;

pub(super) use replay::{NumberedSteps, RuledReplay};
use tally::RuledTally;

use super::answer::{check_edges, check_objective, check_value};
use super::claim::StatedEvidence;
use super::curve::{self, Recount};
use super::evidence::{Problem, refute_by_numbered};
use super::premises::{find, required_edges, saturated};
use super::verdict::{ensure, rejection};
use super::{CheckedBound, Claim, Premises, Rejection, Verified};
use crate::model::{Coverage, Hypergraph, Incidence, Layout, LimitRows, RowPair, Unfolded, marked};
use crate::proof::{Step, Steps};
use crate::terms::{Question, Status};

/// No release has written a proof on a closure with more incidences, unless that was no larger than the input.
const LARGEST_CLOSURE: usize = 1 << 31;

/// The coverage under the conditions of a claim.
struct Ruled<'a> {
    premises: &'a Premises<'a>,
    unfolded: &'a Unfolded,
    coverage: Arc<Coverage>,
    /// For each item, whether it is owned or excluded.
    decided: Vec<Option<bool>>,
    /// The items that must be chosen.
    included: Vec<u32>,
    must_be_connected: bool,
    /// The name and the rows of each limit.
    limits: Vec<(&'a str, RowPair)>,
    /// The input in canonical numbers, which are those of the items, if a proof starts on that and not on the coverage.
    plain_input: Option<Incidence>,
}

pub(super) fn check(
    premises: &Premises,
    claim: &Claim,
    plain_input: Option<Incidence>,
) -> Result<Verified, Rejection> {
    let graph = premises.graph;
    let unfit = |error| rejection!(Input, "{error}");
    let number = |name: &String| find(graph, name).map(|vertex| vertex as u32);
    let include: Vec<u32> = claim.include.iter().map(number).collect::<Result<_, _>>()?;
    let stated: Vec<_> = claim
        .limits
        .iter()
        .map(|limit| limit.try_map(number))
        .collect::<Result<_, _>>()?;
    let limits = graph.limits(&stated);
    let mut owned_copies = premises.owned_copies.clone();
    for vertex in marked(&premises.owned) {
        owned_copies[vertex as usize] = u32::MAX;
    }
    let layout = claim
        .evidence
        .as_ref()
        .map_or(Layout::Compact, StatedEvidence::layout);
    let unfolded = &*graph
        .unfold_for(layout, &owned_copies, &include, &limits)
        .map_err(unfit)?;
    let items = &unfolded.items;
    let required = required_in_coverage(graph, unfolded, claim)?;
    let decide = |item: u32| {
        let vertex = items.vertex(item) as usize;
        if premises.excluded[vertex] {
            Some(false)
        } else if items.last_copy(item) <= owned_copies[vertex] {
            Some(true)
        } else {
            None
        }
    };
    let ruled = Ruled {
        premises,
        unfolded,
        coverage: unfolded
            .under(&owned_copies, required, &include, &limits)
            .map_err(unfit)?,
        decided: items.all().map(decide).collect(),
        included: items.last_of(&include),
        must_be_connected: claim.connected,
        limits: limits
            .iter()
            .map(|limit| limit.name.as_str())
            .zip(LimitRows::pairs(&limits))
            .collect(),
        plain_input,
    };
    ruled.check_claim(claim)
}

/// The required hyperedges of a claim, by their numbers in the coverage.
fn required_in_coverage(
    graph: &Hypergraph,
    unfolded: &Unfolded,
    claim: &Claim,
) -> Result<Vec<u32>, Rejection> {
    // Under rules a set of vertices does not say what a hyperedge needs, so a certificate gives its number.
    ensure!(
        claim.required_sets().is_empty(),
        Format,
        "under rules or limits, a certificate requires hyperedges by number"
    );
    let required = required_edges(claim, graph.edge_count(), |edge| graph.edge_name(edge))?;
    let mut required: Vec<u32> = required
        .into_iter()
        .map(|edge| unfolded.edge_numbers[edge as usize])
        .collect();
    if let Some(evidence) = &claim.evidence {
        required.extend(&evidence.require_numbers);
    }
    ensure!(
        required
            .iter()
            .all(|edge| unfolded.coverage.edge_numbers().contains(edge)),
        Input,
        "a required hyperedge lies beyond the input"
    );
    Ok(required)
}

impl Ruled<'_> {
    /// Checks what a claim says in answer to its question.
    fn check_claim(&self, claim: &Claim) -> Result<Verified, Rejection> {
        let mut verified = Verified::without_bound(claim);
        if !claim.status.has_answer() {
            return self.check_unanswered(claim, verified);
        }
        match claim.question {
            Question::Frontier { max_k } => {
                curve::check_frontier(RuledTally::new(self), self.premises, claim, max_k)?
            }
            Question::Order { max_k } => {
                curve::check_order(RuledTally::new(self), self.premises, claim, max_k)?
            }
            Question::MinExpansion | Question::Layers => {
                return Err(rejection!(
                    Format,
                    "min-expansion and layers have no meaning under rules or limits"
                ));
            }
            Question::Densest { .. } | Question::MinUnion { .. } => {
                let (bound, is_met) = self.check_answer(claim)?.unzip();
                let is_proved = is_met == Some(true);
                let fits = is_proved || claim.status != Status::Optimal || claim.evidence.is_none();
                ensure!(
                    fits,
                    Bound,
                    "the status is optimal, but the answer does not meet a proved bound"
                );
                verified.bound = bound;
                verified.status = if is_proved {
                    Status::Optimal
                } else {
                    Status::Feasible
                };
            }
        }
        Ok(verified)
    }

    /// Recounts an answer. Returns the bound that its certificate proves, and whether it meets that.
    fn check_answer(&self, claim: &Claim) -> Result<Option<(CheckedBound, bool)>, Rejection> {
        let graph = self.premises.graph;
        let mut tally = RuledTally::new(self);
        for name in &claim.vertices {
            tally.add(name)?;
        }
        tally.check_rules()?;
        let cost = graph.as_cost(tally.cost());
        let weight = graph.as_weight(tally.weight());
        let (budget, target) = self.budget_and_target(claim.question);
        ensure!(
            tally.cost() <= budget,
            Feasibility,
            "the answer costs {cost}, which is above the budget"
        );
        ensure!(
            tally.weight() >= target,
            Feasibility,
            "the answer covers {weight}, which is below the target"
        );
        check_value("cost", claim.cost, cost)?;
        check_value("weight", claim.weight, weight)?;
        let is_densest = matches!(claim.question, Question::Densest { .. });
        let (objective, better) = if is_densest {
            (weight, Ordering::Greater)
        } else {
            (cost, Ordering::Less)
        };
        check_objective(claim, objective, better)?;
        check_edges(
            &claim.edges,
            self.unfolded
                .covered(&tally.chosen)
                .into_iter()
                .map(|edge| graph.edge_name(edge)),
        )?;

        let Some(StatedEvidence {
            bound: Some(stated),
            ref steps,
            ..
        }) = claim.evidence
        else {
            return Ok(None);
        };
        let CheckedBound::Objective(bound) = stated else {
            return Err(rejection!(
                Format,
                "the bound {stated} does not fit the question"
            ));
        };
        if is_densest {
            let most = saturated(bound.floor_at(graph.weight_places));
            self.refute(Some(budget), most.saturating_add(1), steps)?;
        } else {
            let least = saturated(bound.ceiling_at(graph.cost_places));
            self.refute(least.checked_sub(1), target, steps)?;
        }
        Ok(Some((stated, bound == objective)))
    }

    /// That there is no answer takes a proof, unless the checker's own conclusions show it.
    fn check_unanswered(&self, claim: &Claim, verified: Verified) -> Result<Verified, Rejection> {
        ensure!(
            claim.vertices.is_empty() && claim.points.is_empty(),
            Format,
            "a result with no answer holds one"
        );
        let (budget, target) = self.budget_and_target(claim.question);
        let is_proved = if claim.status == Status::Unknown {
            false
        } else if let Some(evidence) = &claim.evidence
            && !evidence.steps.is_empty()
        {
            self.refute(Some(budget), target, &evidence.steps)?;
            true
        } else {
            self.replay(Some(budget), target)
                .run((1..).zip(Steps::by_conclusions().iter()))
                .is_ok()
        };
        if claim.status == Status::Infeasible && !is_proved {
            ensure!(
                !self.has_plain_answer(budget, target),
                Feasibility,
                "the result says that there is no answer, but there is one"
            );
        }
        let status = if is_proved {
            Status::Infeasible
        } else {
            Status::Unknown
        };
        Ok(Verified {
            status,
            feasibility: is_proved,
            value: false,
            unchecked_bound: None,
            ..verified
        })
    }

    /// Whether taking nothing is an answer, or taking all that may be taken.
    fn has_plain_answer(&self, budget: u64, target: u64) -> bool {
        let is_answer = |tally: &RuledTally| {
            tally.cost() <= budget && tally.weight() >= target && tally.check_rules().is_ok()
        };
        let mut tally = RuledTally::new(self);
        if is_answer(&tally) {
            return true;
        }
        // Whatever depends on an excluded item is dropped too.
        let decided = RuledReplay::new(&self.coverage, &self.decided, None, 0).items();
        for item in self.coverage.items() {
            if decided[item as usize] != Some(false) && !tally.chosen[item as usize] {
                tally.take_whole(item);
            }
        }
        is_answer(&tally)
    }

    /// The most that an answer may cost, and the least that it must cover.
    fn budget_and_target(&self, question: Question) -> (u64, u64) {
        match question {
            Question::Densest { budget }
            | Question::Frontier {
                max_k: Some(budget),
            }
            | Question::Order {
                max_k: Some(budget),
            } => (self.premises.budget(budget), 0),
            Question::MinUnion { target } => (u64::MAX, self.premises.target(target)),
            _ => (u64::MAX, 0),
        }
    }

    /// The claim that some selection of the coverage within `budget` reaches `target`. A budget of `None` is negative.
    fn replay(&self, budget: Option<u64>, target: u64) -> RuledReplay<'_> {
        RuledReplay::new(
            &self.coverage,
            &self.decided,
            budget,
            target.min(self.coverage.total_weight() + 1),
        )
    }

    /// Checks that the steps refute that claim.
    fn refute(&self, budget: Option<u64>, target: u64, steps: &Steps) -> Result<(), Rejection> {
        let mut steps = (1..).zip(steps.iter()).peekable();
        let is_closure = |(_, step): &(u64, Result<Step, String>)| step == &Ok(Step::Closure);
        if self.plain_input.is_some() || steps.next_if(is_closure).is_some() {
            let input = self.plain_input.clone();
            let problem = plain_problem(&self.coverage, input, &self.decided, budget, target)?;
            return refute_by_numbered(problem, steps);
        }
        let Some(kernel) = self.replay(budget, target).run_to_kernel(&mut steps)? else {
            return Ok(());
        };
        if steps.next_if(is_closure).is_none() {
            return kernel.replay().run(steps);
        }
        let all_open = vec![None; kernel.coverage.costs.len()];
        let budget = Some(kernel.budget);
        let problem = plain_problem(&kernel.coverage, None, &all_open, budget, kernel.target)?;
        refute_by_numbered(problem, steps)
    }

    /// The vertex with this name, which must be neither excluded nor wholly owned.
    fn choosable(&self, name: &str) -> Result<u32, Rejection> {
        let vertex = find(self.premises.graph, name)?;
        self.premises.check_allowed(vertex, name)?;
        Ok(vertex as u32)
    }
}

/// The claim on the closure of a coverage, or on the plain `input` that it stands for. `stated` says for each item
/// whether it is owned or excluded.
fn plain_problem(
    coverage: &Coverage,
    input: Option<Incidence>,
    stated: &[Option<bool>],
    budget: Option<u64>,
    target: u64,
) -> Result<Problem, Rejection> {
    let mut size = 0;
    let is_too_large = |members: usize| {
        size += members;
        size > LARGEST_CLOSURE.max(coverage.size())
    };
    let closure = coverage
        .closure(is_too_large)
        .ok_or_else(|| rejection!(Bound, "the closure of these rules is too large to hold"))?;
    let mut decided = RuledReplay::new(coverage, stated, None, 0).items();
    for edge in closure.edges() {
        if coverage.required[edge as usize] {
            for &item in closure.members(edge) {
                decided[item as usize].get_or_insert(true);
            }
        }
    }
    let mut problem = Problem::new(
        input.unwrap_or(closure),
        budget.map(|budget| budget.min(coverage.total_cost())),
        target.min(coverage.total_weight() + 1),
    );
    problem.limits = Some(coverage.limits.clone());
    for (item, take) in (0..).zip(decided) {
        if stated[item as usize] == Some(true) {
            problem.grant(item);
        } else if let Some(take) = take {
            problem.decide(item, take);
        }
    }
    Ok(problem)
}
