//! What [`layers`](crate::layers) returns.

use std::time::Duration;

use crate::model::Decimal;
use crate::proof::Proof;
use crate::terms::{Status, StopReason};

/// The density decomposition. Each layer is the largest set of best weight per cost, once those before it are in hand.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layers {
    /// [`Status::Optimal`], unless a limit cut the run short. The densities then fall too, but the layers are coarser
    /// than the true ones, and a vertex may be in the wrong one.
    pub status: Status,
    /// The weight that is covered before the first layer: by what is owned, and by empty hyperedges.
    pub free_weight: Decimal,
    /// The layers by strictly falling density. If some vertices cost nothing, they are the first layer.
    pub layers: Vec<Layer>,
    /// The vertices that are in no layer because they add nothing, in rising order. Owned and excluded ones are not listed.
    pub idle: Vec<u32>,
    /// Why the solver stopped.
    pub stop_reason: StopReason,
    /// How long it ran.
    pub elapsed: Duration,
    /// The evidence that no layer can be split, if [`Settings::certify`](crate::Settings::certify) asked for it.
    pub proof: Option<Proof>,
}

/// One of the [`Layers`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layer {
    /// Its vertices, in rising order.
    pub vertices: Vec<u32>,
    /// Their cost.
    pub cost: Decimal,
    /// The weight of the hyperedges that they complete, beside the layers before them.
    pub weight: Decimal,
}

impl Layer {
    /// Its weight per cost, or `None` if it costs nothing.
    pub fn density(&self) -> Option<f64> {
        (self.cost > Decimal::ZERO).then(|| self.weight.to_f64() / self.cost.to_f64())
    }
}
