//! How an answer compares with the lists that people would use without a solver.

use hyperdense::{Decimal, Evaluation};

use super::{Answer, Finding};
use crate::field::{Field, Fields, List, fields};

#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) baselines: Vec<Baseline>,
    /// For a curve, what the top sellers cover at each point.
    pub(crate) top_sellers: Vec<Decimal>,
    pub(crate) changes: Option<Changes>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rival {
    Popularity,
    TopSellers,
    Current,
}

#[derive(Clone, Copy)]
pub(crate) struct Baseline {
    pub(crate) rival: Rival,
    pub(crate) objective: Decimal,
    /// What it covers of the hyperedges that were held out.
    pub(crate) later: Option<Decimal>,
    /// Whether it keeps the budget.
    pub(crate) is_fair: bool,
}

/// The selection that is in use now, and the way from it to the answer.
pub(crate) struct Changes {
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
    pub(crate) added: Vec<u32>,
    pub(crate) removed: Vec<u32>,
}

/// The chosen vertices of one group.
pub(crate) struct GroupTotal<'a> {
    pub(crate) name: &'a str,
    pub(crate) chosen: usize,
    pub(crate) members: usize,
    pub(crate) cost: Decimal,
    pub(crate) budget: Option<Decimal>,
    /// What they sold themselves, in any hyperedge.
    pub(crate) sales: Option<f64>,
}

impl Rival {
    fn key(self) -> &'static str {
        ["popularity", "top_sellers", "current"][self as usize]
    }
}

impl Answer {
    /// The budget and the popularity baseline at the end of a curve.
    pub(crate) fn curve_end(&self) -> Option<(Decimal, Decimal)> {
        match &self.finding {
            Finding::Frontier(frontier) => frontier
                .points
                .last()
                .map(|point| (point.k, point.baseline)),
            Finding::Order(order) => order.steps.last().map(|step| (step.k, step.baseline)),
            _ => None,
        }
    }

    /// The size of a selection as it was given. An item that the input lacks costs 1, as one without a cost does.
    pub(crate) fn evaluated_budget(&self, evaluation: &Evaluation) -> Decimal {
        evaluation
            .cost
            .checked_add((self.problem.absent as u64).into())
            .unwrap_or(evaluation.cost)
    }

    pub(crate) fn group_totals(&self) -> Vec<GroupTotal<'_>> {
        let (problem, chosen) = (&self.problem, self.finding.vertices());
        let (sales, budgets) = (
            problem.sales(),
            problem.rules().map_or(&[][..], |rules| &rules.groups),
        );
        let total = |(name, members): &'_ (String, Vec<u32>)| {
            let mut own: Vec<u32> = chosen
                .iter()
                .copied()
                .filter(|vertex| members.binary_search(vertex).is_ok())
                .collect();
            let cost = own.iter().fold(Decimal::ZERO, |sum, &vertex| {
                sum.checked_add(problem.content().cost(vertex))
                    .unwrap_or(sum)
            });
            own.dedup();
            let budget = budgets
                .iter()
                .find(|group| group.name == *name)
                .map(|group| group.budget);
            (
                own.len(),
                cost,
                budget,
                sales
                    .as_ref()
                    .map(|sales| own.iter().map(|&vertex| sales[vertex as usize]).sum()),
            )
        };
        let groups = problem.dataset.input.groups.iter().map(|group| {
            let (chosen, cost, budget, sales) = total(group);
            GroupTotal {
                name: &group.0,
                chosen,
                members: group.1.len(),
                cost,
                budget,
                sales,
            }
        });
        groups.collect()
    }

    pub(super) fn baseline_keys(&self, value: fn(&Baseline) -> Option<Decimal>) -> Fields<'_> {
        self.comparison
            .baselines
            .iter()
            .filter_map(|own| Some((own.rival.key(), value(own)?.into())))
            .collect()
    }

    /// The keys `baselines`, `current`, `groups` and `names`, as far as they apply.
    pub(super) fn comparison_keys(&self) -> Fields<'_> {
        let (problem, mut keys) = (&self.problem, Vec::new());
        if !self.comparison.baselines.is_empty() {
            keys.push((
                "baselines",
                self.baseline_keys(|own| Some(own.objective)).into(),
            ));
        }
        if let (Some(changes), Some(current)) = (&self.comparison.changes, &problem.current) {
            let removed = move |position: usize| match changes.removed.get(position) {
                Some(&vertex) => problem.content().vertex(vertex),
                None => Field::Vertex(
                    current.absent[position - changes.removed.len()]
                        .as_str()
                        .into(),
                ),
            };
            let current = fields! {
                "cost": changes.cost,
                "weight": changes.weight,
                "added": problem.vertices(&changes.added),
                "removed": List::new(changes.removed.len() + current.absent.len(), removed),
            };
            keys.push(("current", current.into()));
        }
        if self.is_negative() || matches!(self.finding, Finding::Info | Finding::Verdict(_)) {
            return keys;
        }
        let total = |own: &GroupTotal| fields! { "vertices": own.chosen, "cost": own.cost, "budget": own.budget };
        let groups: Vec<_> = self
            .group_totals()
            .iter()
            .map(|own| (own.name.into(), total(own).into()))
            .collect();
        keys.extend((!groups.is_empty()).then(|| ("groups", Field::Map(groups))));
        keys.extend((!problem.dataset.input.names.is_empty()).then(|| ("names", self.names())));
        keys
    }

    /// The catalogue's name for each vertex that the result mentions.
    fn names(&self) -> Field<'_> {
        let mut mentioned: std::collections::BTreeSet<u32> =
            self.finding.vertices().iter().copied().collect();
        mentioned.extend(
            self.comparison
                .changes
                .iter()
                .flat_map(|changes| &changes.removed),
        );
        if let Finding::Frontier(frontier) = &self.finding {
            mentioned.extend(frontier.points.iter().flat_map(|point| &point.added));
        }
        if let Some(explanation) = &self.explanation {
            mentioned.extend(explanation.near_misses.iter().flat_map(|miss| &miss.lacks));
            mentioned.extend(explanation.additions.iter().map(|addition| addition.vertex));
        }
        let named = |vertex| {
            Some((
                self.problem.content().vertex(vertex),
                self.problem.display_name(vertex)?.into(),
            ))
        };
        Field::Map(mentioned.into_iter().filter_map(named).collect())
    }
}
