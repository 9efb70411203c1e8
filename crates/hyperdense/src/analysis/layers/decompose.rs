//! Finds the layers by cuts that each see only a small part of the hypergraph.
//!
//! Sweeps rank the vertices nearly as the layers do, and pooling adjacent violators parts that ranking into blocks of
//! falling density (Danisch, Chan and Sozio, WWW 2017). With the earlier blocks in hand, most hyperedges have one vertex
//! left in their block, so the exact chain of a block is quick to find. If the densities of all these chains fall
//! throughout, they are the layers. Wherever they do not, the blocks that are at odds are pooled and cut again.

use super::is_denser;
use crate::analysis::sequence::{gains, pass_work, windows};
use crate::flow::{self, Peeling};
use crate::loads::{Aim, Loads};
use crate::model::Incidence;
use crate::presolve::{Mark, Problem};
use crate::run::{Goal, Meter, SolverAnswer, side_by_side};

/// Vertices that follow each other in the chain, with what they add to those before them.
struct ChainBlock {
    added: SolverAnswer,
    /// Whether it is proved that no part of it is denser than the whole.
    is_level: bool,
}

/// The vertices of each layer that covers something, and whether none can be split. Costs and weights are positive, and
/// no hyperedge is empty.
pub(super) fn decompose(
    graph: &Incidence,
    threads: usize,
    meter: &mut Meter,
) -> (Vec<Vec<u32>>, bool) {
    let ranking = ranking(graph, threads, meter);
    let mut blocks = falling_blocks(graph, &ranking);
    while blocks.iter().any(|block| !block.is_level) && !meter.spend(pass_work(graph)) {
        blocks = pool_disorder(split_blocks(graph, blocks, threads, meter));
    }
    let is_exact = blocks.iter().all(|block| block.is_level);
    blocks.retain(|block| block.added.weight > 0);
    (
        blocks
            .into_iter()
            .map(|block| block.added.vertices)
            .collect(),
        is_exact,
    )
}

/// All vertices, by falling level after some sweeps.
fn ranking(graph: &Incidence, threads: usize, meter: &mut Meter) -> Vec<u32> {
    let by_degree = Peeling::by_degree(graph);
    if meter.spend(pass_work(graph)) {
        return by_degree;
    }
    let marks = vec![Mark::Open; graph.vertex_count()];
    // A budget for everything leaves no price, so that the sweeps level every vertex.
    let goal = Goal::Densest {
        budget: graph.total_cost(),
    };
    let problem = Problem {
        graph,
        marks: &marks,
        taken_cost: 0,
        goal,
    };
    let mut portion = meter.portion(0.5);
    let mut loads = Loads::new(problem, &by_degree, threads, &mut portion);
    if !portion.stopped() {
        loads.sweep(meter.parameters().layer_sweeps, Aim::Curve, &mut portion);
    }
    meter.absorb(&portion);
    loads.ranking()
}

/// The ranking in runs of strictly falling density.
fn falling_blocks(graph: &Incidence, ranking: &[u32]) -> Vec<ChainBlock> {
    // The runs have no lists of vertices yet, since each would be copied whenever its run is pooled.
    let mut runs: Vec<(SolverAnswer, usize)> = Vec::new();
    for (place, (&vertex, weight)) in ranking.iter().zip(gains(graph, ranking)).enumerate() {
        let mut run = SolverAnswer {
            vertices: Vec::new(),
            cost: graph.cost(vertex),
            weight,
        };
        let mut start = place;
        while let Some((before, its_start)) = runs.pop_if(|(before, _)| !is_denser(before, &run)) {
            run.cost += before.cost;
            run.weight += before.weight;
            start = its_start;
        }
        runs.push((run, start));
    }
    let mut blocks = Vec::new();
    let mut end = ranking.len();
    for (mut added, start) in runs.into_iter().rev() {
        added.vertices = ranking[start..end].to_vec();
        end = start;
        blocks.push(ChainBlock {
            added,
            is_level: false,
        });
    }
    blocks.reverse();
    blocks
}

/// Puts the chain of each block that is not known to be level in its place.
fn split_blocks(
    graph: &Incidence,
    blocks: Vec<ChainBlock>,
    threads: usize,
    meter: &mut Meter,
) -> Vec<ChainBlock> {
    let mut sequence = Vec::with_capacity(graph.vertex_count());
    let mut ends = Vec::new();
    for block in &blocks {
        sequence.extend(&block.added.vertices);
        ends.push(sequence.len());
    }
    let mut windows = windows(graph, &sequence, &ends);
    let open: Vec<usize> = (0..blocks.len())
        .filter(|&place| !blocks[place].is_level)
        .collect();
    let mut shares = share_out(open, &windows, threads);
    let mut chains: Vec<Option<Vec<ChainBlock>>> = blocks.iter().map(|_| None).collect();
    side_by_side(
        &mut shares,
        &mut windows,
        meter,
        |places, windows, meter| {
            let chain_at = |&place: &usize| {
                (
                    place,
                    chain(&windows[place], &blocks[place].added.vertices, meter),
                )
            };
            places.iter().map(chain_at).collect::<Vec<_>>()
        },
        |_, found| {
            for (place, chain) in found {
                chains[place] = Some(chain);
            }
        },
    );
    let mut split = Vec::new();
    for (block, chain) in blocks.into_iter().zip(chains) {
        match chain {
            Some(chain) => split.extend(chain),
            None => split.push(block),
        }
    }
    split
}

/// The places of the windows for each thread, so that all have about as much to do.
fn share_out(mut places: Vec<usize>, windows: &[Incidence], threads: usize) -> Vec<Vec<usize>> {
    places.sort_by_key(|&place| std::cmp::Reverse(windows[place].size()));
    let mut shares = vec![Vec::new(); threads.min(places.len())];
    let mut sizes = vec![0; shares.len()];
    for place in places {
        let thread = (0..sizes.len())
            .min_by_key(|&thread| sizes[thread])
            .unwrap_or(0);
        sizes[thread] += windows[place].size();
        shares[thread].push(place);
    }
    shares
}

/// The chain of a window whose vertices stand for these. Those that add nothing in it come last.
fn chain(window: &Incidence, vertices: &[u32], meter: &mut Meter) -> Vec<ChainBlock> {
    let links = flow::chain(window, u64::MAX, meter);
    let is_level = !meter.stopped();
    let mut is_idle = vec![true; vertices.len()];
    let mut blocks = Vec::new();
    for link in links {
        let mut added = link.added;
        for vertex in &mut added.vertices {
            is_idle[*vertex as usize] = false;
            *vertex = vertices[*vertex as usize];
        }
        blocks.push(ChainBlock { added, is_level });
    }
    let mut idle = SolverAnswer::default();
    for place in crate::model::marked(&is_idle) {
        idle.vertices.push(vertices[place as usize]);
        idle.cost += window.cost(place);
    }
    if idle.cost > 0 {
        blocks.push(ChainBlock {
            added: idle,
            is_level: true,
        });
    }
    blocks
}

/// Pools each block with all before it that are no denser, so that the densities fall.
fn pool_disorder(blocks: Vec<ChainBlock>) -> Vec<ChainBlock> {
    // Each pool keeps its least dense block, since a later block that is denser than that belongs before it.
    let mut pools: Vec<(ChainBlock, SolverAnswer)> = Vec::new();
    for mut block in blocks {
        let own = SolverAnswer {
            vertices: Vec::new(),
            ..block.added
        };
        let mut least = own.clone();
        while let Some((mut before, its_least)) = pools.pop_if(|(_, least)| !is_denser(least, &own))
        {
            before.added.vertices.append(&mut block.added.vertices);
            before.added.cost += block.added.cost;
            before.added.weight += block.added.weight;
            block = ChainBlock {
                added: before.added,
                is_level: false,
            };
            if is_denser(&least, &its_least) {
                least = its_least;
            }
        }
        pools.push((block, least));
    }
    pools.into_iter().map(|(block, _)| block).collect()
}
