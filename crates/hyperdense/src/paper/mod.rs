//! The algorithms of Chlamtáč, Dinitz, Konrad, Kortsarz and Rabanca, "The Densest k-Subhypergraph
//! Problem" (arXiv 1605.04284). Section 7 is in `interval`, and Appendix A in `flow`.
//!
//! Each file says what it implements, and where it departs from the text.

mod caterpillars;
mod classes;
mod cover;
mod densest_parts;
mod expansion_program;
mod graph;
mod greedy_layers;
mod hub_edges;
mod judge;
mod linear_program;
mod link_graphs;
mod log_density;
mod low_rank_densest;
mod low_rank_union;
mod plan;
mod repeated_cover;
mod scores;
#[cfg(test)]
mod tests;
mod trim;
mod trimmed_unions;

use rand::SeedableRng;

pub(crate) use linear_program::linear_program;

use self::densest_parts::densest_parts;
use self::link_graphs::Pick;
use self::low_rank_densest::{Recipe, low_rank_densest};
use self::low_rank_union::low_rank_round;
use self::plan::Plan;
use self::repeated_cover::repeated_cover;
use self::trimmed_unions::trimmed_unions;
use crate::engine::{self, Controls};
use crate::goal::{Answer, Goal};
use crate::interval::{Bounded, solve_runs};
use crate::meter::Meter;
use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::random::Random;
use crate::{Algorithm, Error, Settings};

/// About half a second. Without a cap, a call that cannot prove its answer would never return.
const WORK_PER_CALL: u64 = 1 << 28;

/// A feasible answer, and what the paper promises of it.
#[derive(Debug)]
pub(crate) struct Approximation {
    pub(crate) vertices: Vec<u32>,
    /// `None` if the run was cut short.
    pub(crate) guarantee: Option<String>,
}

/// What every algorithm is handed.
struct Context<'a> {
    settings: &'a Settings,
    epsilon: f64,
    /// The longest caterpillar that `log_density` tries.
    most_steps: u32,
    random: Random,
    meter: &'a mut Meter,
    /// Whether an inner solver that is exact when it finishes has failed to finish.
    is_unproved: bool,
}

impl<'a> Context<'a> {
    fn new(settings: &'a Settings, epsilon: f64, most_steps: u32, meter: &'a mut Meter) -> Self {
        Self { settings, epsilon, most_steps, random: Random::seed_from_u64(settings.seed), meter, is_unproved: false }
    }
}

/// Runs `settings.algorithm` on a hypergraph without empty hyperedges, whose goal can be met.
pub(crate) fn solve(
    graph: &Incidence,
    goal: Goal,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<Approximation, Error> {
    let plan = Plan::new(settings.algorithm, settings.inner, goal, graph)?;
    let epsilon = plan.epsilon(settings.epsilon)?;
    // Each further step multiplies the branches by up to n, so the time limit usually falls within
    // one of them. Running with 1, 2, 3, … steps costs little more, and leaves a whole answer then.
    let most_steps = match plan.calls_log_density(graph) {
        true => ((1.0 / epsilon).ceil() as u32).min(graph.vertex_count().max(1).ilog2() + 1),
        false => 1,
    };
    let mut context = Context::new(settings, epsilon, 1, meter);
    let mut best = Answer::counted(graph, run(&plan, graph, goal, &mut context));
    while context.most_steps < most_steps && !context.meter.stopped() {
        context.most_steps += 1;
        let found = Answer::counted(graph, run(&plan, graph, goal, &mut context));
        goal.keep_better(&mut best, found);
    }
    let is_whole = !context.is_unproved && !context.meter.stopped();
    Ok(Approximation { vertices: best.vertices, guarantee: is_whole.then(|| plan.guarantee(graph, epsilon)) })
}

fn run(plan: &Plan, graph: &Incidence, goal: Goal, context: &mut Context<'_>) -> Vec<u32> {
    match (goal, plan.algorithm, plan.inner.as_deref()) {
        (_, Algorithm::Auto | Algorithm::Interval, _) => run_exact(plan.algorithm, graph, goal, context),
        (Goal::MinUnion { target }, _, Some(inner)) => {
            let round: repeated_cover::Round<'_> =
                &mut |rest, guess, _, context| run(inner, rest, Goal::Densest { budget: guess as u64 }, context);
            repeated_cover(graph, target, round, context)
        }
        (Goal::MinUnion { target }, Algorithm::SqrtM, _) => densest_parts(graph, target, context.meter),
        (Goal::MinUnion { target }, ..) => repeated_cover(graph, target, &mut low_rank_round, context),
        (Goal::Densest { budget }, algorithm, inner) => {
            let budget = budget.min(graph.vertex_count() as u64) as usize;
            if let Some(inner) = inner {
                let union: trimmed_unions::Union<'_> =
                    &mut |fitting, target, context| run(inner, fitting, Goal::MinUnion { target }, context);
                return trimmed_unions(graph, budget, union, context);
            }
            let recipe = match algorithm {
                Algorithm::Neighborhood => Recipe::Links(Pick::Greedy),
                Algorithm::NeighborhoodDks => Recipe::Links(Pick::LogDensity),
                Algorithm::ThreeUniformSimple => Recipe::All(Pick::Greedy),
                Algorithm::ThreeUniform => Recipe::All(Pick::LogDensity),
                // `LogDensity` has no triples, so any recipe leaves only its pairs.
                _ => Recipe::Layers,
            };
            low_rank_densest(graph, budget, recipe, context)
        }
    }
}

/// One call of the engine or the interval programme. A reduction makes many, so each gets a share of what is left.
fn run_exact(algorithm: Algorithm, graph: &Incidence, goal: Goal, context: &mut Context<'_>) -> Vec<u32> {
    let room = if let Goal::Densest { budget } = goal { budget } else { u64::MAX };
    let (marks, mut meter) =
        (vec![Mark::Open; graph.vertex_count()], context.meter.portion(0.125).capped(WORK_PER_CALL));
    let Some(reduction) = Reduction::new(graph, &marks, room, Merge::All, &mut Meter::unlimited()) else {
        unreachable!("only a limit stops a reduction")
    };
    let by_runs = (algorithm == Algorithm::Interval).then(|| solve_runs(&reduction.graph, goal, &mut meter));
    let Bounded { answer, bound } = by_runs.flatten().unwrap_or_else(|| {
        let controls = Controls::new(context.settings);
        let outcome = engine::solve(&reduction.graph, goal, Answer::default(), &controls, &mut meter);
        Bounded { answer: outcome.answer, bound: outcome.bound.value }
    });
    context.meter.absorb(&meter);
    context.is_unproved |= goal.objective(&answer) != bound;
    reduction.lift_vertices(&answer.vertices)
}
