//! One function per question, which makes the model and the settings from [`Options`].

use super::{Input, Model};
use crate::analysis::{Evaluation, Explanation, Frontier, Order, Robust};
use crate::error::Error;
use crate::interval::Intervals;
use crate::model::{Decimal, Hypergraph};
use crate::terms::{Expansion, Layers, Options, Question, Solution, Target};

fn ask<'a, T>(
    input: impl Into<Input<'a>>,
    options: &Options,
    question: impl FnOnce(Model) -> Result<T, Error>,
) -> Result<T, Error> {
    Model::new(input, options.conditions())
        .and_then(question)
        .map_err(Error::untyped)
}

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
pub fn densest(
    hypergraph: &Hypergraph,
    budget: impl Into<Decimal>,
    options: &Options,
) -> Result<Solution, Error> {
    ask(hypergraph, options, |model| {
        model.densest(budget, &options.settings())
    })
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
pub fn min_union(
    hypergraph: &Hypergraph,
    target: impl Into<Target>,
    options: &Options,
) -> Result<Solution, Error> {
    ask(hypergraph, options, |model| {
        model.min_union(target, &options.settings())
    })
}

/// Minimum expansion: the largest set of vertices with the best weight per cost. On a graph it is the
/// densest subgraph. The answer is exact unless a limit cuts the run short.
///
/// ```
/// let pairs = [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"], ["b", "d"], ["d", "e"]];
/// let densest = hyperdense::min_expansion(&hyperdense::Hypergraph::from_sets(pairs)?, &Default::default())?;
/// assert_eq!((densest.weight, densest.cost, densest.density), (5.into(), 4.into(), 1.25));
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the options contradict each other, name something that does not exist, require hyperedges, or
/// name an algorithm other than [`Algorithm::Auto`](crate::Algorithm::Auto), [`Algorithm::Flow`](crate::Algorithm::Flow) and [`Algorithm::Lp`](crate::Algorithm::Lp).
pub fn min_expansion(hypergraph: &Hypergraph, options: &Options) -> Result<Expansion, Error> {
    ask(hypergraph, options, |model| {
        model.min_expansion(&options.settings())
    })
}

/// The density decomposition: the answer of [`min_expansion`], then that among the other vertices with the first in
/// hand, and so on. It is exact unless a limit cuts the run short.
///
/// ```
/// let pairs = [["a", "b"], ["b", "c"], ["a", "c"], ["c", "d"], ["b", "d"], ["d", "e"], ["x", "y"]];
/// let found = hyperdense::layers(&hyperdense::Hypergraph::from_sets(pairs)?, &Default::default())?;
/// let densities: Vec<f64> = found.layers.iter().flat_map(|layer| layer.density()).collect();
/// assert_eq!(densities, [1.25, 1.0, 0.5]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// As for [`min_expansion`], but [`Algorithm::Lp`](crate::Algorithm::Lp) is refused too.
pub fn layers(hypergraph: &Hypergraph, options: &Options) -> Result<Layers, Error> {
    ask(hypergraph, options, |model| {
        model.layers(&options.settings())
    })
}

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
pub fn frontier(
    hypergraph: &Hypergraph,
    max_k: Option<Decimal>,
    options: &Options,
) -> Result<Frontier, Error> {
    ask(hypergraph, options, |model| {
        model.frontier(max_k, &options.settings())
    })
}

/// The sequence of vertices with the most area under its curve of weight against cost, up to `max_k`
/// or to the cost of everything.
///
/// Owned vertices are not listed, and those of required hyperedges come first. The result is no worse
/// than the popularity ranking, or than [`Options::start`] read as a sequence and followed by that
/// ranking. It is exact for up to 20 vertices.
///
/// ```
/// let sentences = hyperdense::Hypergraph::from_sets([vec!["come", "here"], vec!["stop"], vec!["stop", "here"]])?;
/// let order = hyperdense::order(&sentences, None, &Default::default())?;
/// let words: Vec<_> = order.steps.iter().map(|step| sentences.vertex_name(step.vertex)).collect();
/// assert_eq!(words, ["stop", "here", "come"]);
/// assert_eq!(order.objective, (1 + 2 + 3).into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// As for [`frontier`].
pub fn order(
    hypergraph: &Hypergraph,
    max_k: Option<Decimal>,
    options: &Options,
) -> Result<Order, Error> {
    ask(hypergraph, options, |model| {
        model.order(max_k, &options.settings())
    })
}

/// Counts what `vertices` cost and cover, together with those in [`Options::have`].
///
/// ```
/// let drinks = hyperdense::Hypergraph::from_sets([["gin", "tonic"], ["gin", "vermouth"]])?;
/// let evaluation = hyperdense::evaluate(&drinks, &[0, 1], &Default::default())?;
/// assert_eq!(evaluation.edges, [0]);
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If a number names no vertex or hyperedge, or the side conditions contradict each other.
pub fn evaluate(
    hypergraph: &Hypergraph,
    vertices: &[u32],
    options: &Options,
) -> Result<Evaluation, Error> {
    ask(hypergraph, options, |model| model.evaluate(vertices))
}

/// Explains the selection of `vertices`, together with those in [`Options::have`].
///
/// ```
/// let drinks = hyperdense::Hypergraph::from_sets([["gin", "tonic"], ["gin", "vermouth"]])?;
/// let explanation = hyperdense::explain(&drinks, &[0, 1], &Default::default())?;
/// assert_eq!(drinks.vertex_name(explanation.additions[0].vertex), "vermouth");
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If a number names no vertex or hyperedge, or the side conditions contradict each other.
pub fn explain(
    hypergraph: &Hypergraph,
    vertices: &[u32],
    options: &Options,
) -> Result<Explanation, Error> {
    ask(hypergraph, options, |model| model.explain(vertices))
}

/// Answers [`Question::Densest`] or [`Question::MinUnion`] so that the answer lasts.
///
/// An exact answer fits the noise of rare vertices. This solves a smoothed hypergraph, in which each
/// hyperedge keeps 1 − α of its weight and shares the rest evenly among its vertices. It picks α by
/// holding out each fifth of the hyperedges in turn, and keeps to popularity if no α clearly beats it
/// there. For a target, it spends what the plain answer costs in that way, and then adds the least
/// that reaches the target.
///
/// ```
/// use hyperdense::{Hypergraph, Question, robust};
///
/// let orders = Hypergraph::from_sets([["tea", "milk"], ["jam", "bread"], ["tea", "milk"], ["tea", "milk"]])?;
/// let answer = robust(&orders, Question::Densest { budget: 2.into() }, &Default::default())?;
/// assert_eq!(answer.solution.weight, 3.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
///
/// # Errors
/// If the question is another one, and otherwise as for [`frontier`].
pub fn robust(
    hypergraph: &Hypergraph,
    question: Question,
    options: &Options,
) -> Result<Robust, Error> {
    ask(hypergraph, options, |model| {
        model.robust(question, &options.settings())
    })
}

impl Intervals {
    /// The segments of total length at most `budget` that hold the most weight of whole intervals.
    ///
    /// The answer is exact unless a limit, or 300 MB of memory, stops the programme; the bound is
    /// valid either way. [`Options::fill`] pads with whole elementary segments.
    ///
    /// ```
    /// let mut builder = hyperdense::IntervalsBuilder::new();
    /// let track = builder.track("");
    /// for (start, end) in [(0, 40), (10, 30), (20, 50), (900, 915)] {
    ///     builder.interval(track, start.into(), end.into())?;
    /// }
    /// let intervals = builder.build()?;
    /// let solution = intervals.densest(50, &Default::default())?;
    /// assert_eq!((solution.weight, solution.status), (3.into(), hyperdense::Status::Optimal));
    /// let segments = intervals.segments(&solution.vertices);
    /// assert_eq!((segments[0].start, segments[0].end), (0.into(), 50.into()));
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the options contradict each other or name something that does not exist. A certificate, or
    /// an algorithm other than `Auto` and `Interval`, needs [`Self::to_hypergraph`] and fails as that does.
    pub fn densest(
        &self,
        budget: impl Into<Decimal>,
        options: &Options,
    ) -> Result<Solution, Error> {
        ask(self, options, |model| {
            model.densest(budget, &options.settings())
        })
    }

    /// The segments of least total length that hold a target weight of whole intervals.
    ///
    /// # Errors
    /// As for [`Self::densest`].
    pub fn min_union(
        &self,
        target: impl Into<Target>,
        options: &Options,
    ) -> Result<Solution, Error> {
        ask(self, options, |model| {
            model.min_union(target, &options.settings())
        })
    }

    /// The most weight for every total length up to `max_k`, or up to that of all intervals.
    ///
    /// There is a point wherever the weight rises, and one at the largest budget. The frontier is
    /// exact unless a limit stops it, or it has more than 500,000 points. The points after that are
    /// then nested selections with valid bounds.
    ///
    /// # Errors
    /// If the options contradict each other or name something that does not exist.
    pub fn frontier(&self, max_k: Option<Decimal>, options: &Options) -> Result<Frontier, Error> {
        ask(self, options, |model| {
            model.frontier(max_k, &options.settings())
        })
    }
}
