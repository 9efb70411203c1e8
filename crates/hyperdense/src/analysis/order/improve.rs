//! Improves an order, by cutting it into windows and ordering each afresh.

use rand::{Rng, RngExt};

use super::area::Scored;
use super::exact::best_order;
use crate::analysis::base_order::{BaseOrder, Between};
use crate::analysis::sequence::{just_in_time, pass_work, reorder, windows};
use crate::engine::Presolved;
use crate::model::Incidence;
use crate::presolve::Mark;
use crate::run::{Controls, Goal, Meter, Random, random_scale};

/// Cuts the order into windows of one random width, orders each afresh, and keeps what is no worse.
pub(super) fn pass(
    graph: &Incidence,
    best: &mut Scored,
    horizon: u64,
    random: &mut Random,
    meter: &mut Meter,
) {
    let mut sequence = best.sequence.clone();
    let within = length_within(graph, &sequence, horizon).max(1);
    let width = random_scale(
        random,
        meter.parameters().exact_window as f64 / 2.0,
        2.0 * within as f64,
    )
    .max(meter.parameters().exact_window as f64) as usize;
    let mut ends: Vec<usize> = (random.random_range(1..=width)..within)
        .step_by(width)
        .collect();
    // The last window draws on vertices that are beyond the horizon so far.
    let beyond = random_scale(random, 1.0, 2.0 * sequence.len() as f64) as usize;
    ends.push((within + beyond).min(sequence.len()));

    let mut room = horizon;
    meter.spend(3 * pass_work(graph));
    for (window, &end) in windows(graph, &sequence, &ends).iter().zip(&ends) {
        let Some(order) = reordered(window, room.min(window.total_cost()), random, meter) else {
            break;
        };
        reorder(&mut sequence[end - order.len()..end], &order);
        room = room.saturating_sub(window.total_cost());
    }
    offer(graph, best, sequence, horizon);
}

/// The length of the longest prefix of a sequence that costs at most `horizon`.
fn length_within(graph: &Incidence, sequence: &[u32], horizon: u64) -> usize {
    let mut cost = 0;
    for (place, &vertex) in sequence.iter().enumerate() {
        cost += graph.cost(vertex);
        if cost > horizon {
            return place;
        }
    }
    sequence.len()
}

/// Keeps what is no worse of another sequence.
pub(super) fn offer(graph: &Incidence, best: &mut Scored, mut sequence: Vec<u32>, horizon: u64) {
    just_in_time(graph, &mut sequence);
    best.merge(&Scored::new(graph, sequence, horizon));
}

/// Another order of a window, whose present order is that of its numbers. `None` if the meter stops it.
fn reordered(
    window: &Incidence,
    horizon: u64,
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    if window.vertex_count() <= meter.parameters().exact_window {
        return best_order(window, horizon, meter).map(|(order, _)| order);
    }
    let front = match random.random_range(0..8) {
        _ if window.edge_count() == 0 || horizon == 0 => Vec::new(),
        0 => Vec::new(),
        1..4 => window.members(random.random_range(window.edges())).to_vec(),
        4..6 => {
            let last = random.random_range(window.vertices());
            window.vertices().filter(|&vertex| vertex != last).collect()
        }
        _ => densest(window, random.random_range(1..=horizon), random, meter)?,
    };
    let between = if random.random() {
        Between::Keep
    } else {
        Between::Peel
    };
    let order = through(
        window,
        &window.vertices().collect::<Vec<_>>(),
        &window.mark(&front),
        horizon,
        between,
        random,
        meter,
    );
    (!meter.stopped()).then_some(order)
}

/// An order that takes the vertices in `front` first, and follows the envelope within them and after them.
pub(super) fn through(
    graph: &Incidence,
    sequence: &[u32],
    front: &[bool],
    horizon: u64,
    between: Between,
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<u32> {
    let (mut sequence, rest): (Vec<u32>, Vec<u32>) =
        sequence.iter().partition(|&&vertex| front[vertex as usize]);
    let ends = [sequence.len(), graph.vertex_count()];
    sequence.extend(rest);
    let mut room = horizon;
    meter.spend(pass_work(graph));
    for (part, end) in windows(graph, &sequence, &ends).iter().zip(ends) {
        if room > 0 && part.edge_count() > 0 {
            let order = BaseOrder::new(part, room, between, random, meter).sequence;
            reorder(&mut sequence[end - order.len()..end], &order);
        }
        room = room.saturating_sub(part.total_cost());
    }
    sequence
}

/// The best vertices within a budget that the engine finds in a short run.
fn densest(
    window: &Incidence,
    budget: u64,
    random: &mut Random,
    meter: &mut Meter,
) -> Option<Vec<u32>> {
    let marks = vec![Mark::Open; window.vertex_count()];
    let presolved = Presolved::new(window, &marks, 0, Goal::Densest { budget }, meter)?;
    let work = meter.parameters().window_effort * presolved.kernel().size() as u64;
    let mut allowance = meter.clone().capped(work);
    let lifted = presolved.solve(
        &[],
        &Controls::single_threaded(random.next_u64()),
        &mut allowance,
    );
    meter.absorb(&allowance);
    Some(lifted.answer.vertices)
}
