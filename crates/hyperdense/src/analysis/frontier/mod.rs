//! The best weight for every budget.

mod points;

use std::time::Instant;

pub use points::{Frontier, Point};

use super::check_algorithm;
use super::kernel::Kernel;
use super::popular::Popular;
use super::survey::{Pick, Survey};
use crate::engine::Settings;
use crate::meter::Meter;
use crate::shaping::Shaping;
use crate::{Decimal, Error, Hypergraph, Options, Status, StopReason};

/// Every budget gets a point if there are at most this many, or no more than there are vertices.
const FEW_BUDGETS: u64 = 4096;

/// The most weight, and a bound, for every budget up to `max_k` or to the cost of everything.
///
/// The corners of the envelope are exact. Between them the engine solves one budget after another,
/// and each answer is carried to its neighbours. Any limit leaves a whole frontier with valid bounds,
/// which is no worse than the popularity ranking or [`Options::start`]. [`Options::gap`] and
/// [`Options::progress`] refer to the budget with the widest gap.
///
/// ```
/// let pairs = [["gin", "tonic"], ["gin", "vermouth"], ["vermouth", "tonic"], ["rum", "cola"]];
/// let frontier = hyperdense::frontier(&hyperdense::Hypergraph::from_sets(pairs)?, None, &Default::default())?;
/// let weights: Vec<String> = frontier.points.iter().map(|point| point.weight.to_string()).collect();
/// assert_eq!(weights, ["0", "0", "1", "3", "3", "4"]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the options contradict each other, name something that does not exist, or name an algorithm
/// other than [`Algorithm::Auto`](crate::Algorithm::Auto).
pub fn frontier(hypergraph: &Hypergraph, max_k: Option<Decimal>, options: &Options) -> Result<Frontier, Error> {
    let started = Instant::now();
    check_algorithm("frontier", options)?;
    let (graph, shaping) = (&hypergraph.incidence, Shaping::new(hypergraph, options)?);
    let popular = Popular::new(graph, graph, &shaping);
    let Some(room) = popular.horizon(hypergraph, max_k).checked_sub(shaping.required_cost) else {
        let (status, stop_reason) = (Status::Infeasible, StopReason::Proved);
        return Ok(Frontier { status, points: Vec::new(), stop_reason, elapsed: started.elapsed() });
    };

    let mut meter = Meter::new(options, started).reserving(started.elapsed());
    let kernel = Kernel::new(graph, &shaping.marks, room, &mut meter);
    let mut survey = Survey::new(&kernel, &kernel.projected(&popular.sequence), options.seed, &mut meter);
    let watch = |weight, bound| {
        options.tell(hypergraph.as_weight(weight), hypergraph.as_weight(bound), started);
        false
    };
    let start = kernel.reduction.project(&options.start).vertices;
    survey.refine(&start, options.gap, &Settings { watch: &watch, ..Settings::new(options) }, &mut meter);

    let points = points(hypergraph, &shaping, &kernel, &survey, &popular, room);
    let (_, gap) = survey.known.widest_gap();
    let (status, stop_reason) = meter.verdict(gap == 0.0, gap <= options.gap);
    Ok(Frontier { status, points, stop_reason, elapsed: started.elapsed() })
}

/// The points for spending up to `room` beside the required vertices, in the terms of the input.
fn points(
    hypergraph: &Hypergraph,
    shaping: &Shaping,
    kernel: &Kernel,
    survey: &Survey,
    popular: &Popular,
    room: u64,
) -> Vec<Point> {
    let (curve, settled) = (&survey.known.curve, &kernel.reduction.settled);
    let step = popular.sequence.iter().fold(0, |step, &vertex| num_integer::gcd(step, shaping.cost(vertex))).max(1);
    let mut budgets: Vec<u64> = if room / step <= FEW_BUDGETS.max(popular.sequence.len() as u64) {
        (0..=room / step).map(|steps| steps * step).collect()
    } else {
        curve.picks.iter().map(|pick| pick.cost).chain([room]).collect()
    };
    budgets.dedup();

    let mut chosen = vec![false; kernel.graph().vertex_count()];
    let mut before = &Pick::default();
    let point = |budget| {
        let pick = curve.best(budget);
        let flips = std::mem::replace(&mut before, pick).difference(pick, &survey.backbone.sequence);
        flips.iter().for_each(|&vertex| chosen[vertex as usize] ^= true);
        let [added, removed] = [true, false].map(|is_chosen| {
            let mut vertices =
                kernel.expanded(flips.iter().copied().filter(|&vertex| chosen[vertex as usize] == is_chosen));
            vertices.sort_unstable();
            vertices
        });
        let k = shaping.required_cost + budget;
        Point {
            k: hypergraph.as_cost(k),
            cost: hypergraph.as_cost(shaping.required_cost + pick.cost),
            weight: hypergraph.as_weight(settled.weight + pick.weight),
            bound: hypergraph.as_weight(settled.weight + survey.known.ceiling.at(budget.min(kernel.horizon))),
            baseline: hypergraph.as_weight(popular.weight_at(k)),
            added,
            removed,
        }
    };
    let mut points: Vec<Point> = budgets.into_iter().map(point).collect();
    points[0].added = settled.vertices.iter().copied().filter(|&vertex| !shaping.owned[vertex as usize]).collect();
    points
}
