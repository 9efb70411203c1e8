//! Bounds: values that no answer can beat, each with the evidence for it.
//!
//! The minimum cut of [`crate::flow`] bounds every input. The bounds here are stronger on some, and
//! [`crate::branch`] tries each that suits at the root and then branches on the best. To add one, implement
//! [`Relaxation`] in a file of its own, give it a line in [`RELAXATIONS`], and teach the checker its step.

mod best;
mod pairs;
mod partners;
mod semidefinite;

pub(crate) use best::{Bound, Evidence};

use crate::model::Incidence;
use crate::presolve::{Mark, Merge, Reduction};
use crate::proof::Transcript;
use crate::run::Meter;

/// A node of branch and bound, with its claim: that the open vertices reach `target` within `room`, beside the taken.
pub(crate) struct Node<'a> {
    pub(crate) graph: &'a Incidence,
    pub(crate) marks: &'a [Mark],
    pub(crate) room: u64,
    pub(crate) target: u64,
    /// Whether the claim is only a trial of the bound, so that no vertex may be fixed for it.
    pub(crate) is_trial: bool,
}

/// What a relaxation makes of a node. It has written the steps for all but a split.
pub(crate) enum Finding {
    /// The claim is false, and stays so with a target that is this much lower.
    Refuted { margin: u64 },
    /// The bound has improved, and may improve further.
    Improving,
    /// Each of these vertices must be taken, or dropped.
    Fixed(Vec<(u32, bool)>),
    /// The taken vertices reach the target.
    Met,
    /// The node should be presolved before it is looked at again.
    Shrink,
    /// The bound can do no more here.
    Split { vertex: u32, take_first: bool },
}

/// A bound on one problem, which keeps what it has learnt from node to node.
pub(crate) trait Relaxation: Send + Sync {
    /// Does a short piece of work on a node. The problem is presolved, and not all of it fits the room.
    fn examine(&mut self, node: &Node, transcript: &mut Transcript, meter: &mut Meter) -> Finding;

    /// The bound on what presolve left of a node for which it found [`Finding::Shrink`], warmly started. Without one
    /// the minimum cut takes over.
    fn reduced(&self, _: &Incidence, _: &[Mark], _: &Reduction, _: &mut Meter) -> BuiltRelaxation {
        None
    }

    fn cloned(&self) -> Box<dyn Relaxation>;
}

/// A relaxation that is set up for a problem, or `None` if it does not suit that.
pub(crate) type BuiltRelaxation = Option<Box<dyn Relaxation>>;

/// A line of the list of bounds.
pub(crate) struct RelaxationEntry {
    pub(crate) name: &'static str,
    /// What presolve may merge in its problems.
    pub(crate) merge: Merge,
    /// The bound's gap is multiplied by this when the bounds are compared, since a node of it costs more or less than a cut.
    pub(crate) handicap: fn(&crate::terms::Parameters) -> f64,
    /// Sets the bound up for a problem. It is told about how much room the nodes will have.
    pub(crate) build: fn(&Incidence, u64, &mut Meter) -> BuiltRelaxation,
}

/// The cheapest come first, since each must improve on those before it.
pub(crate) const RELAXATIONS: &[RelaxationEntry] = &[
    RelaxationEntry {
        name: "pairs",
        merge: Merge::Singles,
        handicap: |parameters| parameters.pairs_handicap,
        build: pairs::build,
    },
    RelaxationEntry {
        name: "partners",
        merge: Merge::All,
        handicap: |parameters| parameters.partners_handicap,
        build: partners::build,
    },
    RelaxationEntry {
        name: "semidefinite",
        merge: Merge::Singles,
        handicap: |parameters| parameters.semidefinite_handicap,
        build: semidefinite::build,
    },
];
