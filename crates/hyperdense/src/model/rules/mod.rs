//! The rules that say when a hyperedge counts, and which selections are allowed.

mod closure;
mod coverage;
mod cycles;
mod draft;
mod items;
mod needs;
mod unfolded;

use std::fmt;
use std::str::FromStr;

pub(crate) use coverage::Coverage;
pub(crate) use draft::Draft;
pub(crate) use items::Items;
pub(crate) use needs::Layout;
pub(super) use needs::each_need;
pub(crate) use unfolded::Unfolded;

use super::{Decimal, Hypergraph, Limit};
use crate::error::Error;

/// When a hyperedge counts, and which selections are allowed. The default is that a hyperedge needs all of its vertices.
///
/// A hyperedge is a list of *needs*. A need is met by any one of its vertices, and the hyperedge counts when enough of
/// its needs are met. Where a [`Need`] asks for several copies, every list of vertices that this crate takes or returns
/// holds a vertex once for each copy.
///
/// ```
/// use hyperdense::{Hypergraph, Need, Rules, densest};
///
/// let drinks = Hypergraph::from_sets([vec!["gin", "lemon", "lime"], vec!["gin", "lime"]])?;
/// let mut rules = Rules::default();
/// rules.needs.push(Need::any_of(0, ["lemon", "lime"].iter().flat_map(|name| drinks.find_vertex(name))));
/// let drinks = drinks.with_rules(rules)?;
/// assert_eq!(densest(&drinks, 2, &Default::default())?.weight, 2.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// The needs with a choice or with copies. A vertex of a hyperedge that is in none of its needs is a need by itself.
    pub needs: Vec<Need>,
    /// A vertex, and another that may stand in for it in every need. A substitute's own substitutes may not.
    pub substitutes: Vec<(u32, u32)>,
    /// How many of its needs a hyperedge must have met.
    pub tolerance: Tolerance,
    /// A vertex, and another without which it cannot be chosen. A vertex that is owned needs nothing.
    pub prerequisites: Vec<(u32, u32)>,
    /// Limits on the cost within groups of vertices, which may overlap.
    pub groups: Vec<Group>,
}

/// One need of a hyperedge.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Need {
    /// The hyperedge.
    pub edge: u32,
    /// The vertices, of which any one meets the need.
    pub vertices: Vec<u32>,
    /// How many copies of one of them it takes. Each copy counts as a need towards the [`Tolerance`].
    pub copies: u32,
}

impl Need {
    /// A need that any one of the vertices meets.
    pub fn any_of(edge: u32, vertices: impl IntoIterator<Item = u32>) -> Self {
        Self {
            edge,
            vertices: vertices.into_iter().collect(),
            copies: 1,
        }
    }

    /// A need for several copies of a vertex.
    pub fn copies(edge: u32, vertex: u32, copies: u32) -> Self {
        Self {
            edge,
            vertices: vec![vertex],
            copies,
        }
    }
}

/// How many of its needs a hyperedge must have met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tolerance {
    /// All but this many. The default is 0.
    Missing(u32),
    /// All but this percentage, rounded down.
    MissingPercent(Decimal),
    /// This many. A hyperedge with fewer needs never counts.
    AtLeast(u32),
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::Missing(0)
    }
}

impl Tolerance {
    /// How many of this many needs must be met.
    pub fn least(self, needs: u32) -> u32 {
        match self {
            Self::Missing(missing) => needs.saturating_sub(missing),
            Self::MissingPercent(percent) => {
                let product = Decimal::new(
                    percent.units().saturating_mul(needs.into()),
                    percent.places(),
                );
                let missing = product
                    .floor_at(0)
                    .map_or(needs, |whole| (whole / 100).min(needs.into()) as u32);
                needs - missing
            }
            Self::AtLeast(least) => least,
        }
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    /// Reads how much may be missing: `2` or `20%`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let cause = "is neither a whole number of needs, such as 1, nor a share, such as 20%";
        match text.strip_suffix('%') {
            Some(percent) => percent.trim_end().parse().map(Self::MissingPercent),
            None => text
                .trim()
                .parse()
                .map(Self::Missing)
                .map_err(|_| Error::Number {
                    text: text.into(),
                    cause,
                }),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(missing) => write!(formatter, "missing {missing}"),
            Self::MissingPercent(percent) => write!(formatter, "missing {percent}%"),
            Self::AtLeast(least) => write!(formatter, "at least {least}"),
        }
    }
}

/// Vertices that share a budget of their own, which is a [`Limit`] on their costs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// The name that messages use.
    pub name: String,
    /// Its members.
    pub vertices: Vec<u32>,
    /// The most that its chosen members may cost.
    pub budget: Decimal,
}

impl Group {
    /// A group with its members and its budget.
    pub fn new(
        name: impl Into<String>,
        vertices: impl IntoIterator<Item = u32>,
        budget: impl Into<Decimal>,
    ) -> Self {
        Self {
            name: name.into(),
            vertices: vertices.into_iter().collect(),
            budget: budget.into(),
        }
    }

    pub(super) fn limit(&self, hypergraph: &Hypergraph) -> Limit {
        let costs = self
            .vertices
            .iter()
            .map(|&vertex| (vertex, hypergraph.cost(vertex)));
        Limit::at_most(
            format!("cost of the group {}", self.name),
            costs,
            self.budget,
        )
    }
}

impl Rules {
    /// The tidied rules of only these hyperedges, which rise and are numbered anew.
    pub(super) fn of_edges(&self, edges: &[u32]) -> Self {
        let mut needs = Vec::new();
        for (number, &edge) in (0..).zip(edges) {
            let first = self.needs.partition_point(|need| need.edge < edge);
            for need in self.needs[first..]
                .iter()
                .take_while(|need| need.edge == edge)
            {
                needs.push(Need {
                    edge: number,
                    ..need.clone()
                });
            }
        }
        Self {
            needs,
            substitutes: self.substitutes.clone(),
            tolerance: self.tolerance,
            prerequisites: self.prerequisites.clone(),
            groups: self.groups.clone(),
        }
    }

    /// Whether some need takes more than one copy.
    pub fn has_copies(&self) -> bool {
        self.needs.iter().any(|need| need.copies > 1)
    }

    /// The names of the rules that are in force.
    pub fn names(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        if self.needs.iter().any(|need| need.vertices.len() != 1) {
            names.push("any-of");
        }
        if !self.substitutes.is_empty() {
            names.push("substitutes");
        }
        if matches!(self.tolerance, Tolerance::AtLeast(_)) {
            names.push("at-least");
        } else if self.tolerance != Tolerance::default() {
            names.push("missing");
        }
        if self.has_copies() {
            names.push("copies");
        }
        if !self.prerequisites.is_empty() {
            names.push("prerequisites");
        }
        if !self.groups.is_empty() {
            names.push("group budgets");
        }
        names
    }

    /// Whether the two [`Layout`]s differ.
    pub(super) fn depend_on_layout(&self) -> bool {
        self.has_copies() || self.tolerance == Tolerance::AtLeast(1)
    }

    /// Whether any rule but the group budgets is in force.
    pub(super) fn change_needs(&self) -> bool {
        self.names().len() > usize::from(!self.groups.is_empty())
    }

    /// Checks the rules against the size of a hypergraph, and sorts them and drops their repeats.
    pub(super) fn tidied(mut self, vertex_count: usize, edge_count: usize) -> Result<Self, Error> {
        self.check(vertex_count, edge_count)?;
        self.sort_and_merge();
        if let Some(pair) = self
            .groups
            .windows(2)
            .find(|pair| pair[0].name == pair[1].name)
        {
            return Err(Error::Invalid(format!(
                "the group {:?} has two budgets",
                pair[0].name
            )));
        }
        Ok(self)
    }

    /// Checks that each number names a vertex or a hyperedge, and that each rule can be meant as it stands.
    fn check(&self, vertex_count: usize, edge_count: usize) -> Result<(), Error> {
        let invalid = |message: String| Err(Error::Invalid(message));
        let pairs = self
            .substitutes
            .iter()
            .chain(&self.prerequisites)
            .flat_map(|(vertex, other)| [vertex, other]);
        let needed = self.needs.iter().flat_map(|need| &need.vertices);
        let members = self.groups.iter().flat_map(|group| &group.vertices);
        if let Some(&vertex) = pairs.chain(needed).chain(members).max()
            && vertex as usize >= vertex_count
        {
            return invalid(format!("there is no vertex number {vertex}"));
        }
        if let Some(need) = self
            .needs
            .iter()
            .find(|need| need.edge as usize >= edge_count)
        {
            return invalid(format!("there is no hyperedge number {}", need.edge));
        }
        if let Some(need) = self
            .needs
            .iter()
            .find(|need| need.copies == 0 || need.vertices.is_empty())
        {
            return invalid(format!(
                "a need of hyperedge number {} has no vertices or no copies",
                need.edge
            ));
        }
        if let Some(group) = self.groups.iter().find(|group| group.vertices.is_empty()) {
            return invalid(format!(
                "the group {:?} has a budget, but no members",
                group.name
            ));
        }
        match self.tolerance {
            Tolerance::AtLeast(0) => {
                return invalid("at-least must be 1 or more, or every hyperedge counts".into());
            }
            Tolerance::MissingPercent(percent)
                if percent >= 100.into() || percent.places() > 20 =>
            {
                return invalid(format!(
                    "missing must be below 100%, with at most 20 decimal places, not {percent}%"
                ));
            }
            _ => {}
        }
        Ok(())
    }

    /// Sorts every list and drops its repeats. Of two needs that differ only in their copies, the larger stays.
    fn sort_and_merge(&mut self) {
        let lists = self.needs.iter_mut().map(|need| &mut need.vertices);
        for vertices in lists.chain(self.groups.iter_mut().map(|group| &mut group.vertices)) {
            vertices.sort_unstable();
            vertices.dedup();
        }
        for pairs in [&mut self.substitutes, &mut self.prerequisites] {
            pairs.retain(|(vertex, other)| vertex != other);
            pairs.sort_unstable();
            pairs.dedup();
        }
        self.needs.sort_unstable();
        self.needs.dedup_by(|later, kept| {
            let is_repeat = later.edge == kept.edge && later.vertices == kept.vertices;
            if is_repeat {
                kept.copies = later.copies;
            }
            is_repeat
        });
        self.groups
            .sort_by(|left, right| left.name.cmp(&right.name));
    }
}
