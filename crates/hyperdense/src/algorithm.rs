//! The algorithms, by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How a question is answered. Section and theorem numbers are those of Chlamtáč, Dinitz, Konrad,
/// Kortsarz and Rabanca, "The Densest k-Subhypergraph Problem" (arXiv 1605.04284).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The engine: reductions, minimum cuts, local search, and branch and bound.
    #[default]
    Auto,
    /// Minimum expansion by minimum cuts (Appendix A). Exact.
    Flow,
    /// Minimum expansion by a linear program (Appendix B). Exact.
    Lp,
    /// Minimum p-Union within a factor of 2√m (Algorithm 1).
    SqrtM,
    /// Either problem at rank 3 or less (Theorems 5.4 and 6.1).
    ThreeUniform,
    /// Densest k-Subhypergraph at rank 3 or less (Theorem 4.4).
    ThreeUniformSimple,
    /// Three greedy layers, at rank 3 or less (Algorithm 2).
    Greedy,
    /// Dense parts of each vertex's link graph, at rank 3 or less (Algorithm 3).
    Neighborhood,
    /// `LogDensity` on each vertex's link graph, at rank 3 or less (Algorithm 4).
    NeighborhoodDks,
    /// Densest k-Subgraph by caterpillars (Theorem 5.1).
    LogDensity,
    /// Minimum p-Union by repeating a Densest k-Subhypergraph algorithm (Theorem 2.6).
    ViaDensest,
    /// Densest k-Subhypergraph by trimming Minimum p-Union answers (Theorem 2.7).
    ViaMinUnion,
    /// Either problem when every hyperedge is an interval (Section 7). Exact.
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
        Self::ALL.iter().copied().find(|algorithm| algorithm.name() == name).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|algorithm| algorithm.name()).collect();
            Error::Invalid(format!("there is no algorithm {name:?}; choose from {}", known.join(", ")))
        })
    }
}
