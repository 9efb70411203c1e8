//! Order logs in which a few items are in very many orders.

use rand::{RngExt, SeedableRng};

use super::sets::{DistinctSets, numbered};
use super::{require, require_count, require_room};
use crate::error::Error;
use crate::model::Hypergraph;
use crate::run::Random;

/// The largest mean size. Drawing a size multiplies down to e^-mean, which must not underflow.
const LARGEST_SIZE: f64 = 500.0;
/// This many repeats in a row show that there are hardly any new orders left.
const MOST_REPEATS: u32 = 100_000;

/// The settings of [`orders`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Orders {
    /// How many orders there are. The default is 10,000.
    pub orders: u32,
    /// How many items there are. They are named by number, from 1 for the most popular. The default is 1,000.
    pub items: u32,
    /// The mean size of an order, which has one item and a Poisson number more. The default is 5.
    pub size: f64,
    /// Whether every order has exactly `size` items. With 2, and `distinct`, the result is a simple graph.
    pub exact_size: bool,
    /// Whether an order that repeats an earlier one is drawn again.
    pub distinct: bool,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Orders {
    fn default() -> Self {
        Self {
            orders: 10_000,
            items: 1_000,
            size: 5.0,
            exact_size: false,
            distinct: false,
            seed: 0,
        }
    }
}

/// Orders whose items are drawn log-uniformly: item i is about as likely as 1/i (Zipf's law).
///
/// # Errors
/// If the settings contradict each other, or ask for more than a billion incidences.
pub fn orders(settings: &Orders) -> Result<Hypergraph, Error> {
    let Orders {
        orders,
        items,
        size,
        exact_size,
        distinct,
        seed,
    } = *settings;
    require_count(items, "items")?;
    let largest = LARGEST_SIZE.min(items.into());
    require((1.0..=largest).contains(&size), || {
        format!("the size of an order must be from 1 to {largest}")
    })?;
    require(!exact_size || size.fract() == 0.0, || {
        format!("an order cannot have exactly {size} items")
    })?;
    require_room(f64::from(orders) * size)?;

    let mut random = Random::seed_from_u64(seed);
    let octaves = (f64::from(items) + 1.0).log2();
    let poisson_floor = (1.0 - size).exp();
    let mut builder = numbered(items);
    let mut seen = DistinctSets::default();
    let mut order = Vec::new();
    let mut made = 0;
    let mut repeats = 0;
    while made < orders {
        let wanted = if exact_size {
            size as usize
        } else {
            1 + poisson(poisson_floor, &mut random)
        };
        order.clear();
        while order.len() < wanted.min(items as usize) {
            let item = ((random.random::<f64>() * octaves).exp2() as u32).min(items) - 1;
            if !order.contains(&item) {
                order.push(item);
            }
        }
        if !distinct || seen.insert(&mut order) {
            builder.edge(order.iter().copied());
            made += 1;
            repeats = 0;
        } else {
            repeats += 1;
            require(repeats < MOST_REPEATS, || {
                format!("{items} items are too few for {orders} different orders")
            })?;
        }
    }
    builder.build()
}

/// A Poisson number of mean −ln(`floor`): how many uniform factors keep a product above `floor`.
fn poisson(floor: f64, random: &mut Random) -> usize {
    let mut count = 0;
    let mut product = random.random::<f64>();
    while product > floor {
        count += 1;
        product *= random.random::<f64>();
    }
    count
}
