//! The algorithms of Chlamtáč, Dinitz, Konrad, Kortsarz and Rabanca, "The Densest k-Subhypergraph
//! Problem" (arXiv 1605.04284). Section 7 is in `interval`, and Appendix A in `flow`.
//!
//! Each file says what it implements, and where it departs from the text.

mod candidates;
mod caterpillars;
mod classes;
mod cover;
mod densest_parts;
#[cfg(feature = "clarabel")]
mod expansion_program;
mod free_choice;
mod graph;
mod greedy_layers;
mod guarantee;
mod hub_edges;
mod judge;
#[cfg(feature = "clarabel")]
mod linear_program;
mod link_graphs;
mod log_density;
mod low_rank_densest;
mod low_rank_union;
mod peel;
mod plan;
mod repeated_cover;
mod scores;
#[cfg(test)]
mod tests;
mod trimmed_unions;

use rand::SeedableRng;

#[cfg(feature = "clarabel")]
pub(crate) use linear_program::linear_program;

use self::candidates::{Candidates, NamedAnswer, StopRule};
use self::densest_parts::densest_parts;
use self::free_choice::FreeChoice;
use self::link_graphs::Pick;
use self::low_rank_densest::{Recipe, low_rank_densest};
use self::low_rank_union::low_rank_round;
use self::plan::AlgorithmPlan;
use self::repeated_cover::repeated_cover;
use self::trimmed_unions::trimmed_unions;
use crate::engine::Presolved;
use crate::error::Error;
use crate::interval::solve_runs;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Controls, Goal, Meter, Random, SolverAnswer};
use crate::terms::{Algorithm, Settings};

/// A feasible answer, and what the paper promises of it.
#[derive(Debug)]
pub(crate) struct Approximation {
    pub(crate) vertices: Vec<u32>,
    /// `None` if the run was cut short before it had earned the guarantee.
    pub(crate) guarantee: Option<String>,
    pub(crate) candidates: Vec<ComparedCandidate>,
}

/// One of the answers among which an algorithm chose, in whole numbers.
#[derive(Debug)]
pub(crate) struct ComparedCandidate {
    pub(crate) name: &'static str,
    pub(crate) objective: u64,
    pub(crate) won: bool,
}

/// The settings, random numbers and meter that all algorithms of a run share.
struct Context<'a> {
    settings: &'a Settings,
    free_choice: FreeChoice,
    /// The longest caterpillar that `log_density` tries.
    most_steps: u32,
    random: Random,
    meter: &'a mut Meter,
    /// Whether an inner solver that is exact when it finishes has failed to finish.
    is_unproved: bool,
}

impl<'a> Context<'a> {
    fn new(settings: &'a Settings, most_steps: u32, meter: &'a mut Meter) -> Self {
        Self {
            settings,
            free_choice: FreeChoice::of(settings),
            most_steps,
            random: Random::seed_from_u64(settings.seed),
            meter,
            is_unproved: false,
        }
    }
}

/// Runs `settings.algorithm` on a hypergraph without empty hyperedges, whose goal can be met. `bound` must be valid.
pub(crate) fn solve(
    graph: &Incidence,
    goal: Goal,
    bound: u64,
    settings: &Settings,
    meter: &mut Meter,
) -> Result<Approximation, Error> {
    let plan = AlgorithmPlan::new(settings.algorithm, settings.inner, goal, graph)?;
    let epsilon = plan.epsilon(settings.epsilon)?;
    // Whoever names an ε asks for all of its branches.
    let further_work = if settings.epsilon.is_some() {
        u64::MAX
    } else {
        meter.parameters().work_after_guarantee
    };
    let factor = guarantee::factor(&plan, graph, goal, bound, epsilon);
    let stop_rule = StopRule {
        bound,
        factor,
        further_work,
    };
    let mut candidates = Candidates::new(goal, Some(stop_rule));

    // The stop rule has a meter of its own, since it is no limit that the result should report.
    let mut own_meter = meter.clone();
    let mut context = Context::new(settings, 1, &mut own_meter);
    // Each further step multiplies the branches by up to n, so a run usually stops within one of them.
    // Running with 1, 2, 3, … steps costs little more, and leaves a whole answer then.
    for steps in 1..=plan.most_steps(graph, epsilon) {
        context.most_steps = steps;
        run(&plan, graph, goal, &mut candidates, &mut context);
        if candidates.should_stop(context.meter) {
            break;
        }
    }
    let is_whole = !context.is_unproved && !context.meter.stopped();
    meter.absorb(&own_meter);

    let (winner, answer) = candidates.winner().cloned().unwrap_or_default();
    Ok(Approximation {
        vertices: answer.vertices,
        guarantee: (is_whole || candidates.has_earned_guarantee())
            .then(|| guarantee::statement(&plan, graph, epsilon, settings.as_published)),
        candidates: candidates
            .answers
            .iter()
            .map(|(name, found)| ComparedCandidate {
                name,
                objective: goal.objective(found),
                won: *name == winner,
            })
            .collect(),
    })
}

/// Enters the candidates of one run. For a target there is always one.
fn run(
    plan: &AlgorithmPlan,
    graph: &Incidence,
    goal: Goal,
    candidates: &mut Candidates,
    context: &mut Context<'_>,
) {
    match (goal, plan.algorithm, plan.inner.as_deref()) {
        (_, algorithm @ (Algorithm::Auto | Algorithm::Interval), _) => {
            let vertices = run_exact(algorithm, graph, goal, context);
            candidates.enter(algorithm.name(), SolverAnswer::counted(graph, vertices));
        }
        (Goal::MinUnion { target }, _, Some(inner)) => {
            let round: repeated_cover::CoverRound<'_> = &mut |rest, guess, _, context| {
                let budget = guess as u64;
                run_inner(inner, rest, Goal::Densest { budget }, context)
            };
            repeated_cover(graph, target, round, candidates, context);
        }
        (Goal::MinUnion { target }, Algorithm::SqrtM, _) => {
            let vertices = densest_parts(graph, target, context.free_choice, context.meter);
            candidates.enter("sqrt-m", SolverAnswer::counted(graph, vertices));
        }
        (Goal::MinUnion { target }, ..) => {
            repeated_cover(graph, target, &mut low_rank_round, candidates, context)
        }
        (Goal::Densest { budget }, algorithm, inner) => {
            let budget = budget.min(graph.vertex_count() as u64) as usize;
            if let Some(inner) = inner {
                let union: trimmed_unions::UnionSolver<'_> = &mut |fitting, target, context| {
                    run_inner(inner, fitting, Goal::MinUnion { target }, context)
                };
                return trimmed_unions(graph, budget, union, candidates, context);
            }
            let recipe = match algorithm {
                Algorithm::Greedy => Recipe::Layers,
                Algorithm::Neighborhood => Recipe::Links(Pick::Greedy),
                Algorithm::NeighborhoodDks => Recipe::Links(Pick::LogDensity),
                Algorithm::ThreeUniformSimple => Recipe::All(&[Pick::Greedy]),
                _ if context.settings.as_published => Recipe::All(&[Pick::LogDensity]),
                // Algorithm 3 keeps Theorem 4.4 in force at any ε. `LogDensity` has no triples, which leaves its pairs.
                _ => Recipe::All(&[Pick::Greedy, Pick::LogDensity]),
            };
            low_rank_densest(graph, budget, recipe, candidates, context);
        }
    }
}

/// The answer of a reduction's inner algorithm.
fn run_inner(
    plan: &AlgorithmPlan,
    graph: &Incidence,
    goal: Goal,
    context: &mut Context<'_>,
) -> Option<NamedAnswer> {
    let mut candidates = Candidates::new(goal, None);
    run(plan, graph, goal, &mut candidates, context);
    candidates.winner().cloned()
}

/// One call of the engine or the interval programme. A reduction makes many, so each gets a share of what is left.
fn run_exact(
    algorithm: Algorithm,
    graph: &Incidence,
    goal: Goal,
    context: &mut Context<'_>,
) -> Vec<u32> {
    let mut meter = context
        .meter
        .portion(0.125)
        .capped(context.meter.parameters().inner_call_work);
    let marks = vec![Mark::Open; graph.vertex_count()];
    let presolved = Presolved::new(graph, &marks, 0, goal, &mut Meter::unlimited())
        .expect("nothing is taken, and nothing stops an unlimited meter");
    let lifted = if algorithm == Algorithm::Interval
        && let Some(bounded) = solve_runs(presolved.kernel(), presolved.goal, &mut meter)
    {
        let outcome = bounded.into_outcome(presolved.kernel(), presolved.goal);
        presolved.lift(outcome, false)
    } else {
        presolved.solve(&[], &Controls::new(context.settings), &mut meter)
    };
    context.meter.absorb(&meter);
    context.is_unproved |= goal.objective(&lifted.answer) != lifted.bound;
    lifted.answer.vertices
}

/// Stands in for Appendix B in a build that has no solver of linear programs.
#[cfg(not(feature = "clarabel"))]
pub(crate) fn linear_program(
    _: &Incidence,
    _threads: usize,
    _: &mut Meter,
) -> Result<crate::engine::DensestPart, Error> {
    Err(Error::Unsuited(
        "the algorithm lp needs the feature \"clarabel\" of the hyperdense crate; use flow, which gives the same answer".into(),
    ))
}
