//! How an answer compares with the lists that people would use without a solver.

use std::collections::{BTreeSet, HashMap};

use hyperdense::Decimal;

use super::{Answer, Completed, LaterScore, MainFinding};
use crate::field::{Field, Fields, List, fields};
use crate::request::Task;

#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) baselines: Vec<RivalResult>,
    /// For a curve, what the top sellers cover at each point.
    pub(crate) top_sellers: Vec<Decimal>,
    pub(crate) changes: Option<RangeChanges>,
    /// What the owned vertices complete by themselves, for which the answer gets no credit.
    pub(crate) owned_weight: Decimal,
    /// For a single selection with a holdout, what it and its rivals complete of that.
    pub(crate) completed: Completed,
    pub(crate) later: Option<LaterScore>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rival {
    Popularity,
    TopSellers,
    Current,
}

#[derive(Clone, Copy)]
pub(crate) struct RivalResult {
    pub(crate) rival: Rival,
    pub(crate) objective: Decimal,
    /// What it covers of the hyperedges that were held out.
    pub(crate) later: Option<Decimal>,
    /// Whether it keeps the budget, the conditions, the rules and the limits.
    pub(crate) is_fair: bool,
}

/// The selection that is in use now, and the way from it to the answer.
pub(crate) struct RangeChanges {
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
    pub(super) fn key(self) -> &'static str {
        ["popularity", "top_sellers", "current"][self as usize]
    }
}

/// The rival with the best objective, which is the least if the question `minimises`. The first wins a tie.
pub(crate) fn strongest_of<Entry>(
    rivals: impl DoubleEndedIterator<Item = Entry>,
    minimises: bool,
    objective: impl Fn(&Entry) -> Decimal,
) -> Option<Entry> {
    if minimises {
        rivals.min_by_key(objective)
    } else {
        // `max_by_key` takes the last of equals.
        rivals.rev().max_by_key(objective)
    }
}

impl Answer {
    /// What the answer is compared with of that kind. Under limits, a ranking may have no answer.
    pub(crate) fn baseline(&self, rival: Rival) -> Option<&RivalResult> {
        self.comparison
            .baselines
            .iter()
            .find(|own| own.rival == rival)
    }

    /// Whether the objective is a cost.
    pub(crate) fn minimises(&self) -> bool {
        self.request.task == Task::MinUnion
    }

    /// The best of the baselines that are answers themselves.
    pub(crate) fn strongest(&self) -> Option<&RivalResult> {
        let fair = self.comparison.baselines.iter().filter(|own| own.is_fair);
        strongest_of(fair, self.minimises(), |own| own.objective)
    }

    /// The budget and the popularity baseline at the end of a curve.
    pub(crate) fn curve_end(&self) -> Option<(Decimal, Decimal)> {
        match &self.finding {
            MainFinding::Frontier(frontier) => frontier
                .points
                .last()
                .map(|point| (point.k, point.baseline)),
            MainFinding::Order(order) => order.steps.last().map(|step| (step.k, step.baseline)),
            _ => None,
        }
    }

    pub(crate) fn group_totals(&self) -> Vec<GroupTotal<'_>> {
        let problem = &self.problem;
        let sales = problem.sales();
        let groups = problem.rules().map_or(&[][..], |rules| &rules.groups);
        let budgets: HashMap<&str, Decimal> = groups
            .iter()
            .map(|group| (group.name.as_str(), group.budget))
            .collect();

        // For each chosen vertex, the cost of its copies.
        let mut costs: HashMap<u32, Decimal> = HashMap::new();
        for copies in self.finding.vertices().chunk_by(u32::eq) {
            let cost = problem.content().cost(copies[0]);
            let of_copies = Decimal::new(cost.units() * copies.len() as u128, cost.places());
            let sum = costs.entry(copies[0]).or_insert(Decimal::ZERO);
            *sum = sum.checked_add(of_copies).unwrap_or(*sum);
        }

        let mut totals = Vec::new();
        for (name, members) in &problem.dataset.input.groups {
            let chosen = members.iter().filter(|&vertex| costs.contains_key(vertex));
            let own_sales =
                |sales: &Vec<f64>| chosen.clone().map(|&vertex| sales[vertex as usize]).sum();
            totals.push(GroupTotal {
                name,
                chosen: chosen.clone().count(),
                members: members.len(),
                cost: super::sum(chosen.clone().map(|vertex| costs[vertex])),
                budget: budgets.get(name.as_str()).copied(),
                sales: sales.as_ref().map(own_sales),
            });
        }
        totals
    }

    pub(super) fn baseline_keys(&self, value: fn(&RivalResult) -> Option<Decimal>) -> Fields<'_> {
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
    let current = fields! {
        "cost": changes.cost,
        "weight": changes.weight,
        "added": problem.vertices(&changes.added),
        "removed": problem.vertices_and_names(&changes.removed, absent),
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
    if let Some(backtest) = &answer.backtest {
        for period in &backtest.periods {
            mentioned.extend(period.added.iter().chain(&period.removed));
        }
    }
    if let MainFinding::Frontier(frontier) = &answer.finding {
        mentioned.extend(frontier.points.iter().flat_map(|point| &point.added));
    }
    if let MainFinding::Layers(layers) = &answer.finding {
        mentioned.extend(layers.layers.iter().flat_map(|layer| &layer.vertices));
        mentioned.extend(&layers.idle);
    }
    if let Some(alternatives) = &answer.alternatives {
        mentioned.extend(alternatives.solutions.iter().flat_map(|own| &own.vertices));
    }
    mentioned.extend(answer.replans.iter().flat_map(|replan| &replan.added));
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
