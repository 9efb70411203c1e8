//! The algorithms, by name.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// How a question is answered. Section and theorem numbers are those of Chlamtáč, Dinitz, Konrad,
/// Kortsarz and Rabanca, "The Densest k-Subhypergraph Problem" (arXiv 1605.04284).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The engine: reductions, minimum cuts, local search, and branch and bound.
    #[default]
    Auto,
    /// Minimum expansion by minimum cuts (Appendix A). Exact, on any input.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::Flow;
    /// assert_eq!(min_expansion(&graph, &options)?.density, 0.75);
    /// # Ok::<(), Error>(())
    /// ```
    Flow,
    /// Minimum expansion by a linear program (Appendix B), confirmed by one cut. Exact, but much
    /// slower than [`Self::Flow`]; it refuses more than 15,000 vertices after peeling. It needs the default feature
    /// `clarabel`, and gives [`Error::Unsuited`] without.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::Lp;
    /// # #[cfg(feature = "clarabel")]
    /// assert_eq!(min_expansion(&graph, &options)?.density, 0.75);
    /// # Ok::<(), Error>(())
    /// ```
    Lp,
    /// Minimum p-Union within a factor of 2√m (Algorithm 1), at one minimum expansion per round.
    /// It needs costs and weights of 1, and takes repeats.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::SqrtM;
    /// assert_eq!(min_union(&graph, 3, &options)?.cost, 4.into());
    /// # Ok::<(), Error>(())
    /// ```
    SqrtM,
    /// Densest k-Subhypergraph within O(n^(0.697831+ε)) (Theorem 5.4), or Minimum p-Union within
    /// Õ(n^(2/5)) (Theorem 6.1). It calls [`Self::LogDensity`] many times, and needs rank 3 or less
    /// and costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::ThreeUniform;
    /// assert_eq!(densest(&graph, 4, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    ThreeUniform,
    /// Densest k-Subhypergraph within O(n^(4/5)) (Theorem 4.4): the best of [`Self::Greedy`],
    /// [`Self::Neighborhood`] and Lemma 4.1, which calls [`Self::LogDensity`]. It needs rank 3 or
    /// less and costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::ThreeUniformSimple;
    /// assert_eq!(densest(&graph, 5, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    ThreeUniformSimple,
    /// Three greedy layers of k/3 vertices (Algorithm 2), in linear time. It reaches an average degree
    /// of Ω(Δk²/n²) if k/3 vertices have degree Δ, and needs rank 3 or less and costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::Greedy;
    /// assert_eq!(densest(&graph, 3, &options)?.weight, 1.into());
    /// # Ok::<(), Error>(())
    /// ```
    Greedy,
    /// Dense parts of each vertex's link graph (Algorithm 3). It reaches an average degree of
    /// Ω(d²/(Δk)), where d is the optimum's and Δ the largest degree. It scores up to n·k candidates,
    /// and needs rank 3 or less and costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::Neighborhood;
    /// assert_eq!(densest(&graph, 5, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    Neighborhood,
    /// [`Self::LogDensity`] on each core of each vertex's link graph (Algorithm 4, Lemma 5.2). It
    /// needs rank 3 or less and costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::NeighborhoodDks;
    /// assert_eq!(densest(&graph, 4, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    NeighborhoodDks,
    /// Densest k-Subgraph within O(n^(1/4+ε)) (Theorem 5.1), in time n^O(1/ε). It needs a graph with
    /// costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b", "a c", "b c", "c d", "x y"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::LogDensity;
    /// options.epsilon = Some(0.5);
    /// assert_eq!(densest(&graph, 3, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    LogDensity,
    /// Minimum p-Union within O(f log p), by repeating a Densest k-Subhypergraph algorithm that is
    /// within f (Theorem 2.6). It needs costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::ViaDensest;
    /// options.inner = Some(Algorithm::NeighborhoodDks);
    /// assert_eq!(min_union(&graph, 3, &options)?.cost, 4.into());
    /// # Ok::<(), Error>(())
    /// ```
    ViaDensest,
    /// Densest k-Subhypergraph within O(f^rank), by trimming the answers of a Minimum p-Union algorithm
    /// that is within f (Theorem 2.7). It makes log m calls, and needs costs of 1.
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["a b c", "a b d", "a c d", "x y z"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::ViaMinUnion;
    /// options.inner = Some(Algorithm::SqrtM);
    /// assert_eq!(densest(&graph, 4, &options)?.weight, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    ViaMinUnion,
    /// Either problem, exactly, when every hyperedge is a run of consecutive vertices (Section 7).
    /// Any costs and weights are allowed. See also [`Intervals`](crate::Intervals).
    ///
    /// ```
    /// # use hyperdense::*;
    /// let graph = Hypergraph::from_sets(["1 2", "2 3 4", "3 4", "4 5 6"].map(str::split_whitespace))?;
    /// let mut options = Options::default();
    /// options.algorithm = Algorithm::Interval;
    /// assert_eq!(min_union(&graph, 2, &options)?.cost, 3.into());
    /// # Ok::<(), Error>(())
    /// ```
    Interval,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Flow,
        Self::Lp,
        Self::SqrtM,
        Self::ThreeUniform,
        Self::ThreeUniformSimple,
        Self::Greedy,
        Self::Neighborhood,
        Self::NeighborhoodDks,
        Self::LogDensity,
        Self::ViaDensest,
        Self::ViaMinUnion,
        Self::Interval,
    ];

    /// The name that the command and the results use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Flow => "flow",
            Self::Lp => "lp",
            Self::SqrtM => "sqrt-m",
            Self::ThreeUniform => "three-uniform",
            Self::ThreeUniformSimple => "three-uniform-simple",
            Self::Greedy => "greedy",
            Self::Neighborhood => "neighborhood",
            Self::NeighborhoodDks => "neighborhood-dks",
            Self::LogDensity => "log-density",
            Self::ViaDensest => "via-densest",
            Self::ViaMinUnion => "via-min-union",
            Self::Interval => "interval",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL
            .iter()
            .copied()
            .find(|algorithm| algorithm.name() == name)
            .ok_or_else(|| {
                let known: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
                Error::Invalid(format!(
                    "there is no algorithm {name:?}; choose from {}",
                    known.join(", ")
                ))
            })
    }
}
