//! Random and planted uniform hypergraphs: the log-density framework of the paper's Section 8.

use rand::SeedableRng;
use rand::seq::{SliceRandom, index};

use super::sets::{DistinctSets, numbered};
use super::{require, require_count, require_room};
use crate::error::Error;
use crate::model::Hypergraph;
use crate::run::Random;

/// How many hyperedges to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Size {
    /// Exactly this many.
    Edges(u32),
    /// As many as give n vertices an average degree of n to this power, or all if there are fewer.
    /// It lies between 0 and the rank less 1.
    LogDensity(f64),
}

/// The settings of [`uniform`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Uniform {
    /// How many vertices there are. They are named by number, from 1. The default is 100.
    pub vertices: u32,
    /// How many vertices each hyperedge has. The default is 3.
    pub rank: u32,
    /// How many hyperedges lie anywhere. The default is a log-density of 0.5.
    pub size: Size,
    /// How many vertices hold a second random hypergraph, and its size. It is thought that no
    /// polynomial algorithm finds one whose log-density is below that of the whole.
    pub planted: Option<(u32, Size)>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Uniform {
    fn default() -> Self {
        Self {
            vertices: 100,
            rank: 3,
            size: Size::LogDensity(0.5),
            planted: None,
            seed: 0,
        }
    }
}

/// A generated hypergraph, and the answer that is hidden in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The hypergraph.
    pub graph: Hypergraph,
    /// The planted vertices in rising order, if any.
    pub planted: Vec<u32>,
}

/// A hypergraph of different hyperedges of one size, each as likely as any other, in random order.
/// A hyperedge that is drawn for both the whole and the planted part appears once.
///
/// # Errors
/// If the settings contradict each other, or ask for more than a billion incidences.
pub fn uniform(settings: &Uniform) -> Result<Generated, Error> {
    let Uniform {
        vertices,
        rank,
        size,
        planted,
        seed,
    } = *settings;
    require_count(vertices, "vertices")?;
    let mut random = Random::seed_from_u64(seed);
    let mut sets = draw(vertices, rank, size, &mut random)?;
    let mut hidden = Vec::new();
    if let Some((count, size)) = planted {
        require(count <= vertices, || {
            format!("{count} vertices cannot be planted among {vertices}")
        })?;
        hidden = subset(vertices, count, &mut random);
        hidden.sort_unstable();
        for row in draw(count, rank, size, &mut random)?.rows.iter() {
            let mut members: Vec<u32> = row.iter().map(|&member| hidden[member as usize]).collect();
            sets.insert(&mut members);
        }
    }
    let mut order: Vec<u32> = (0..sets.rows.len() as u32).collect();
    order.shuffle(&mut random);
    let mut builder = numbered(vertices);
    for row in order {
        builder.edge(sets.rows.row(row).iter().copied());
    }
    Ok(Generated {
        graph: builder.build()?,
        planted: hidden,
    })
}

/// As many different random sets of `rank` vertices as `size` asks for.
fn draw(vertices: u32, rank: u32, size: Size, random: &mut Random) -> Result<DistinctSets, Error> {
    require((1..=vertices).contains(&rank), || {
        format!("the rank must be from 1 to the {vertices} vertices")
    })?;
    let possible = subset_count(vertices, rank);
    let count = match size {
        Size::Edges(count) => f64::from(count),
        Size::LogDensity(exponent) => {
            require((0.0..=f64::from(rank - 1)).contains(&exponent), || {
                format!(
                    "at rank {rank} a log-density must be from 0 to {}",
                    rank - 1
                )
            })?;
            (f64::from(vertices).powf(1.0 + exponent) / f64::from(rank))
                .round()
                .min(possible)
        }
    };
    require(count <= possible, || {
        format!("{vertices} vertices have only {possible} hyperedges of rank {rank}")
    })?;
    require_room(count * f64::from(rank))?;
    // Even all m possible sets take only m·ln(m) draws.
    let mut sets = DistinctSets::default();
    while sets.rows.len() < count as usize {
        sets.insert(&mut subset(vertices, rank, random));
    }
    Ok(sets)
}

fn subset(vertices: u32, count: u32, random: &mut Random) -> Vec<u32> {
    index::sample(random, vertices as usize, count as usize)
        .into_iter()
        .map(|vertex| vertex as u32)
        .collect()
}

/// The binomial coefficient. Each partial result is one too, so it is exact wherever it is small.
fn subset_count(vertices: u32, rank: u32) -> f64 {
    (0..rank.min(vertices - rank)).fold(1.0, |count, step| {
        count * f64::from(vertices - step) / f64::from(step + 1)
    })
}
