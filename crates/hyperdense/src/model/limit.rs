//! A limit on a sum over the chosen vertices, as a caller states it.

use std::fmt;

use foldhash::HashMap;

use super::Decimal;

/// The amounts of the chosen vertices must add up to at least `least` and at most `most`.
///
/// Each chosen copy of a vertex counts, and what is owned does not. A [`Claim`](crate::Claim) names its vertices, and all
/// else numbers them.
///
/// ```
/// use hyperdense::{Decimal, Hypergraph, Limit, Options, densest};
///
/// let drinks = Hypergraph::from_sets([vec!["gin"], vec!["rum"], vec!["gin", "tonic"], vec!["gin", "rum"]])?;
/// let spirits = ["gin", "rum"].iter().flat_map(|name| drinks.find_vertex(name));
/// let mut options = Options::default();
/// options.limits.push(Limit::at_most("spirits", spirits.map(|vertex| (vertex, Decimal::ONE)), 1));
/// let solution = densest(&drinks, 3, &options)?;
/// assert_eq!((solution.weight, solution.limits[0].used), (2.into(), 1.into()));
/// # Ok::<(), hyperdense::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limit<Vertex = u32> {
    /// What is added up, such as `volume`. Messages use it.
    pub name: String,
    /// The amount of each vertex that has one. Two amounts of one vertex add up.
    pub amounts: Vec<(Vertex, Decimal)>,
    /// Vertices whose first chosen copies do not count, once for each such copy.
    pub exempt: Vec<Vertex>,
    /// The least that the sum may be.
    pub least: Option<Decimal>,
    /// The most that the sum may be.
    pub most: Option<Decimal>,
    /// The words that it was read from, if any. A certificate keeps them, so that its amounts can be read again.
    pub text: Option<String>,
    /// Whether only the first chosen copy of a vertex counts. Only the rows that keep alternatives apart are so.
    pub(crate) counts_once: bool,
}

impl<Vertex> Limit<Vertex> {
    /// A sum that may be anything, until [`Self::least`] or [`Self::most`] is set.
    pub fn new(
        name: impl Into<String>,
        amounts: impl IntoIterator<Item = (Vertex, Decimal)>,
    ) -> Self {
        Self {
            name: name.into(),
            amounts: amounts.into_iter().collect(),
            exempt: Vec::new(),
            least: None,
            most: None,
            text: None,
            counts_once: false,
        }
    }

    /// A maximum.
    pub fn at_most(
        name: impl Into<String>,
        amounts: impl IntoIterator<Item = (Vertex, Decimal)>,
        most: impl Into<Decimal>,
    ) -> Self {
        Self {
            most: Some(most.into()),
            ..Self::new(name, amounts)
        }
    }

    /// A minimum.
    pub fn at_least(
        name: impl Into<String>,
        amounts: impl IntoIterator<Item = (Vertex, Decimal)>,
        least: impl Into<Decimal>,
    ) -> Self {
        Self {
            least: Some(least.into()),
            ..Self::new(name, amounts)
        }
    }

    /// The same limit with each vertex turned into another kind, such as a number into its name.
    ///
    /// # Errors
    /// The first that `convert` returns.
    pub fn try_map<Other, Failure>(
        &self,
        convert: impl Fn(&Vertex) -> Result<Other, Failure>,
    ) -> Result<Limit<Other>, Failure> {
        let entry = |(vertex, amount): &(Vertex, Decimal)| Ok((convert(vertex)?, *amount));
        Ok(Limit {
            name: self.name.clone(),
            amounts: self.amounts.iter().map(entry).collect::<Result<_, _>>()?,
            exempt: self.exempt.iter().map(&convert).collect::<Result<_, _>>()?,
            least: self.least,
            most: self.most,
            text: self.text.clone(),
            counts_once: self.counts_once,
        })
    }

    /// Whether it asks that something be chosen.
    pub fn has_minimum(&self) -> bool {
        self.least > Some(Decimal::ZERO)
    }

    /// How many copies with this amount would reach its minimum by themselves. It is 0 if none would help.
    pub(crate) fn copies_for_minimum(&self, amount: Decimal) -> u32 {
        let Some(least) = self.least.filter(|_| amount > Decimal::ZERO) else {
            return 0;
        };
        let least = least.ceiling_at(amount.places()).unwrap_or(u128::MAX);
        least.div_ceil(amount.units()).min(u32::MAX.into()) as u32
    }

    /// How many copies of one vertex count at most.
    pub(crate) fn most_counted(&self) -> u32 {
        if self.counts_once { 1 } else { u32::MAX }
    }

    /// The decimal places of its finest amount.
    pub(crate) fn places(&self) -> u32 {
        self.amounts
            .iter()
            .map(|(_, amount)| amount.places())
            .max()
            .unwrap_or(0)
    }
}

impl Limit {
    /// At most `most` of the chosen vertices may be missing from `current`, which lists a vertex once for each copy.
    pub fn changes(vertex_count: usize, current: &[u32], most: impl Into<Decimal>) -> Self {
        let each = (0..vertex_count as u32).map(|vertex| (vertex, Decimal::ONE));
        Self {
            exempt: current.to_vec(),
            ..Self::at_most("changes", each, most)
        }
    }

    /// Each vertex with its amount, and how many of its copies are exempt.
    pub fn entries(&self) -> impl Iterator<Item = (u32, Decimal, u32)> {
        let mut exempt = HashMap::<u32, u32>::default();
        for &vertex in &self.exempt {
            *exempt.entry(vertex).or_default() += 1;
        }
        self.amounts.iter().map(move |&(vertex, amount)| {
            (vertex, amount, exempt.get(&vertex).copied().unwrap_or(0))
        })
    }

    /// What a selection uses of it, given how many copies of each vertex it chooses. The sum is known to fit.
    pub(crate) fn usage(&self, copies: &[u32]) -> Usage {
        let places = self.places();
        let mut steps = 0;
        for (vertex, amount, exempt) in self.entries() {
            let counted = copies[vertex as usize]
                .saturating_sub(exempt)
                .min(self.most_counted());
            if counted > 0 {
                steps += amount.floor_at(places).unwrap_or(0) * u128::from(counted);
            }
        }
        let used = Decimal::new(steps, places);
        Usage {
            name: self.name.clone(),
            least: self.least,
            most: self.most,
            used,
            binds: [self.least, self.most].contains(&Some(used)),
            worth: None,
        }
    }
}

/// What a selection uses of a [`Limit`]. As text it is a sentence on the two.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// See [`Limit::name`].
    pub name: String,
    /// See [`Limit::least`].
    pub least: Option<Decimal>,
    /// See [`Limit::most`].
    pub most: Option<Decimal>,
    /// The sum over the selection.
    pub used: Decimal,
    /// Whether the selection stands at the limit, or so near it that the limit has a [`Self::worth`].
    pub binds: bool,
    /// An estimate of what raising the limit's number by 1 would bring: more weight within a budget, or less cost for a
    /// target. It is negative where a minimum binds. Only a solver makes one.
    pub worth: Option<f64>,
}

// An estimate is always a finite number.
impl Eq for Usage {}

impl Usage {
    /// Whether the selection keeps the limit.
    pub fn is_kept(&self) -> bool {
        self.least.is_none_or(|least| least <= self.used)
            && self.most.is_none_or(|most| self.used <= most)
    }
}

impl fmt::Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "the limit {:?} comes to {}",
            self.name, self.used
        )?;
        match (self.least, self.most) {
            (Some(least), _) if self.used < least => {
                write!(formatter, ", which is below its minimum of {least}")
            }
            (_, Some(most)) if self.used > most => {
                write!(formatter, ", which is above its maximum of {most}")
            }
            _ => Ok(()),
        }
    }
}
