//! The entry points: one function per question.

mod dispatch;
mod expansion;
mod selection;
#[cfg(test)]
mod tests;

pub use expansion::min_expansion;

use crate::goal::Goal;
use crate::{Decimal, Error, Hypergraph, Options, Solution, Target};

/// Densest k-Subhypergraph: the vertices of cost at most `budget` that cover the most weight.
///
/// ```
/// let drinks = hyperdense::Hypergraph::from_sets([
///     vec!["gin", "tonic"],
///     vec!["gin", "vermouth"],
///     vec!["vermouth", "tonic"],
///     vec!["rum", "lime", "sugar", "mint"],
/// ])?;
/// let solution = hyperdense::densest(&drinks, 3, &Default::default())?;
/// assert_eq!((solution.objective, solution.status), (3.into(), hyperdense::Status::Optimal));
/// let names: Vec<_> = solution.vertices.iter().map(|&vertex| drinks.vertex_name(vertex)).collect();
/// assert_eq!(names, ["gin", "tonic", "vermouth"]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the options contradict each other or name something that does not exist, or if the input is
/// outside the conditions of the chosen algorithm.
pub fn densest(hypergraph: &Hypergraph, budget: impl Into<Decimal>, options: &Options) -> Result<Solution, Error> {
    selection::answer(hypergraph, Goal::Densest { budget: hypergraph.budget_units(budget.into()) }, options)
}

/// Minimum p-Union: the vertices of least cost that cover a weight of at least `target`.
///
/// ```
/// use hyperdense::{Hypergraph, Target};
///
/// let programs = Hypergraph::from_sets([
///     vec!["read", "write"],
///     vec!["read", "write", "mmap"],
///     vec!["socket", "bind", "listen"],
///     vec!["read"],
/// ])?;
/// let solution = hyperdense::min_union(&programs, "75%".parse::<Target>()?, &Default::default())?;
/// assert_eq!((solution.cost, solution.edges), (3.into(), vec![0, 1, 3]));
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// As for [`densest`].
pub fn min_union(hypergraph: &Hypergraph, target: impl Into<Target>, options: &Options) -> Result<Solution, Error> {
    let target = target.into().units(hypergraph.incidence.total_weight(), hypergraph.weight_places);
    selection::answer(hypergraph, Goal::MinUnion { target }, options)
}
