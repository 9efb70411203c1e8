//! How an answer compares with the lists that people would use without a solver.

use std::collections::BTreeSet;

use hyperdense::Decimal;

use super::{Answer, Finding};
use crate::field::{Field, Fields, List, fields};

#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) baselines: Vec<Baseline>,
    /// For a curve, what the top sellers cover at each point.
    pub(crate) top_sellers: Vec<Decimal>,
    pub(crate) changes: Option<Changes>,
    /// What the owned vertices complete by themselves, for which the answer gets no credit.
    pub(crate) owned_weight: Decimal,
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
    /// Whether it keeps the budget, the conditions, the rules and the limits.
    pub(crate) is_fair: bool,
}

/// The selection that is in use now, and the way from it to the answer.
pub(crate) struct Changes {
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
    pub(crate) added: Vec<u32>,
    pub(crate) removed: Vec<u32>,
    /// A sentence for each rule and limit that the selection in use breaks.
    pub(crate) broken: Vec<String>,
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
    /// What the answer is compared with of that kind. Under limits, a ranking may have no answer.
    pub(crate) fn baseline(&self, rival: Rival) -> Option<&Baseline> {
        self.comparison
            .baselines
            .iter()
            .find(|own| own.rival == rival)
    }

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
}

pub(super) fn baselines(answer: &Answer) -> Option<Field<'_>> {
    let baselines = answer.baseline_keys(|baseline| Some(baseline.objective));
    (!baselines.is_empty()).then(|| baselines.into())
}

pub(super) fn current(answer: &Answer) -> Option<Field<'_>> {
    let problem = &answer.problem;
    let changes = answer.comparison.changes.as_ref()?;
    let absent = &problem.current.as_ref()?.absent;
    let removed = move |position: usize| match changes.removed.get(position) {
        Some(&vertex) => problem.content().vertex(vertex),
        None => Field::Vertex(absent[position - changes.removed.len()].as_str().into()),
    };
    let current = fields! {
        "cost": changes.cost,
        "weight": changes.weight,
        "added": problem.vertices(&changes.added),
        "removed": List::new(changes.removed.len() + absent.len(), removed),
        "broken": List::of(&changes.broken, String::as_str),
    };
    Some(current.into())
}

pub(super) fn groups(answer: &Answer) -> Option<Field<'_>> {
    if answer.is_negative() || answer.problem.dataset.input.groups.is_empty() {
        return None;
    }
    let entry = |group: &GroupTotal<'_>| {
        let total =
            fields! { "vertices": group.chosen, "cost": group.cost, "budget": group.budget };
        (group.name.to_owned().into(), total.into())
    };
    Some(Field::Map(
        answer.group_totals().iter().map(entry).collect(),
    ))
}

/// The catalogue's name for each vertex that the result mentions.
pub(super) fn names(answer: &Answer) -> Option<Field<'_>> {
    let problem = &answer.problem;
    if answer.is_negative() || problem.dataset.input.names.is_empty() {
        return None;
    }
    let mut mentioned: BTreeSet<u32> = answer.finding.vertices().iter().copied().collect();
    if let Some(changes) = &answer.comparison.changes {
        mentioned.extend(&changes.removed);
    }
    if let Finding::Frontier(frontier) = &answer.finding {
        mentioned.extend(frontier.points.iter().flat_map(|point| &point.added));
    }
    if let Some(explanation) = &answer.explanation {
        mentioned.extend(explanation.near_misses.iter().flat_map(|miss| &miss.lacks));
        mentioned.extend(explanation.additions.iter().map(|addition| addition.vertex));
    }
    let named = |vertex| {
        Some((
            problem.content().vertex(vertex),
            problem.display_name(vertex)?.into(),
        ))
    };
    Some(Field::Map(
        mentioned.into_iter().filter_map(named).collect(),
    ))
}
