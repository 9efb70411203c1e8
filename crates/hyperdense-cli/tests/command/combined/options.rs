//! Gives each option of the application's table a random value, and tells the case what that value means.

use std::collections::BTreeSet;

use hyperdense_app::{OPTIONS, Spec, Task};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::case::{Case, Limit, Random, VERTICES};

/// An option with its value, which is empty for a switch.
pub(super) struct Given {
    pub(super) name: &'static str,
    pub(super) spec: &'static Spec,
    value: String,
}

impl Given {
    pub(super) fn flag(&self) -> String {
        let flag = format!("--{}", self.name.replace('_', "-"));
        if self.value.is_empty() {
            flag
        } else {
            format!("'{flag}={}'", self.value)
        }
    }
}

/// The options that are not drawn, each kind with its reason.
const LEFT_OUT: &[&str] = &[
    // Every case sets these itself.
    "file",
    "selection",
    "result",
    "budget",
    "target",
    "max_k",
    "edge",
    "vertex",
    "output",
    "json",
    "in_order",
    // These choose a form that `output` also gives, or belong to `convert`.
    "csv",
    "bed",
    "to",
    // These are other ways to spell the same hypergraph, and the tests of `hyperdense-io` cover them.
    "cost_column",
    "quantity_column",
    "weight_by",
    "weights",
    "where",
    "drop_edges",
    "min_size",
    "max_size",
    "distinct",
    "fill_down",
    "no_fill_down",
    "format",
    "each_file",
    "tokens",
    "sheet",
    "start_column",
    "end_column",
    "ignore_case",
    "aliases",
    "labels",
    "transpose",
    "header",
    "no_header",
    "skip_rows",
    "separator",
    "split",
    "encoding",
    "day_first",
    "month_first",
    "decimal_comma",
    "decimal_point",
    // The paper's algorithms promise no optimum, and the library tests each against its own guarantee.
    "algorithm",
    "inner",
    "epsilon",
    "polish",
    "as_published",
    // These make several answers of the kind that is checked here, and `plans.rs` recounts them.
    "refit",
    "backtest",
    "by",
    // A run that these steer need not repeat.
    "time_limit",
    "param",
];

pub(super) const ALTERNATIVES: usize = 3;

const RULES: &[&str] = &[
    "any_of",
    "substitutes",
    "missing",
    "at_least",
    "copies_column",
    "prerequisites",
    "group_budget",
];

pub(super) fn drawn_names() -> BTreeSet<&'static str> {
    OPTIONS
        .iter()
        .map(|spec| spec.name)
        .filter(|name| !LEFT_OUT.contains(name))
        .collect()
}

pub(super) fn draw(case: &mut Case, random: &mut Random) {
    for spec in OPTIONS.iter().filter(|spec| !LEFT_OUT.contains(&spec.name)) {
        let (chances, draws) = match spec.name {
            // Several limits are needed for a conflict.
            "limit" => (1, 3),
            "catalog" => (2, 1),
            name if needs(name).is_some() => (2, 1),
            _ => (1, 1),
        };
        for _ in 0..draws {
            if random.random_ratio(chances, 4) && fits(spec, case) {
                let value = draw_value(spec.name, case, random);
                case.given.push(Given {
                    name: spec.name,
                    spec,
                    value,
                });
            }
        }
    }
}

/// The earlier option without which this one is refused.
fn needs(option: &str) -> Option<&'static str> {
    match option {
        "name_column" => Some("catalog"),
        "holdout_from" => Some("time_column"),
        "group_budget" => Some("groups"),
        "max_changes" => Some("current"),
        "hops" => Some("include"),
        "replan" => Some("explain"),
        "differ" => Some("alternatives"),
        _ => None,
    }
}

/// Whether the manual allows the option beside those that the case has.
fn fits(spec: &Spec, case: &Case) -> bool {
    let name = spec.name;
    let conflicts = |given: &Given| {
        spec.conflicts.contains(&given.name) || given.spec.conflicts.contains(&name)
    };
    if !spec.tasks.contains(&case.task)
        || case.given.iter().any(conflicts)
        || needs(name).is_some_and(|other| !case.has(other))
    {
        return false;
    }
    match name {
        _ if case.is_intervals && spec.is_for_reading => name == "weight_column",
        _ if RULES.contains(&name) => case.task != Task::MinExpansion,
        "include" | "limit" | "max_changes" => {
            !case.is_intervals && case.task != Task::MinExpansion
        }
        "current" | "connected" | "alternatives" => !case.is_intervals,
        // A required set or a partly owned vertex that lies beyond the hops is an error.
        "hops" => !case.has("require") && !case.owned.contains(&1),
        "require" => case.task != Task::MinExpansion,
        _ => true,
    }
}

fn draw_value(option: &str, case: &mut Case, random: &mut Random) -> String {
    let vertex = random.random_range(0..VERTICES);
    let other = (vertex + random.random_range(1..VERTICES)) % VERTICES;
    let pair = format!("{},{}", case.name(vertex), case.name(other));
    let rows = |case: &Case, cell: &dyn Fn(usize) -> String| -> String {
        (0..VERTICES)
            .map(|vertex| format!("{},{}\n", case.name(vertex), cell(vertex)))
            .collect()
    };
    match option {
        "weight_column" => {
            for edge in &mut case.edges {
                edge.weight = random.random_range(0..5);
            }
            if case.is_intervals { "5" } else { "value" }.into()
        }
        "costs" => {
            case.costs = std::array::from_fn(|_| random.random_range(1..4));
            let text = rows(case, &|vertex| case.costs[vertex].to_string());
            file(case, "costs.csv", format!("item,price\n{text}"))
        }
        "catalog" => {
            case.volumes = std::array::from_fn(|_| random.random_range(0..4));
            let text = rows(case, &|vertex| {
                format!("Thing {vertex},{},{}", case.volumes[vertex], vertex % 2)
            });
            file(
                case,
                "catalog.csv",
                format!("item,title,volume,aisle\n{text}"),
            )
        }
        "any_of" => {
            // The last two needs of a set become one with a choice.
            for edge in case
                .edges
                .iter_mut()
                .filter(|edge| edge.needs.len() > 1 && edge.day % 2 == 0)
            {
                let last = edge.needs.pop().unwrap();
                edge.needs
                    .last_mut()
                    .unwrap()
                    .vertices
                    .extend(last.vertices);
            }
            String::new()
        }
        "copies_column" => {
            for need in case
                .edges
                .iter_mut()
                .flat_map(|edge| &mut edge.needs)
                .filter(|need| need.vertices[0] < 2)
            {
                need.copies = random.random_range(1..4);
            }
            "n".into()
        }
        "substitutes" => {
            case.substitute = Some((vertex, other));
            file(case, "substitutes.csv", pair + "\n")
        }
        "prerequisites" => {
            case.prerequisite = Some((vertex, other));
            file(case, "prerequisites.csv", pair + "\n")
        }
        "missing" => {
            case.missing = 1;
            "1".into()
        }
        "at_least" => case.at_least.insert(random.random_range(1..3)).to_string(),
        "groups" => {
            case.group = vec![vertex, other];
            let text = format!("{},shelf\n{},shelf\n", case.name(vertex), case.name(other));
            file(case, "groups.csv", text)
        }
        "group_budget" => format!(
            "shelf={}",
            case.group_budget.insert(random.random_range(0..3))
        ),
        "holdout" | "holdout_from" => {
            case.held_out = 2;
            if option == "holdout" { "20%" } else { "8" }.into()
        }
        "have" if case.has("copies_column") && random.random() => {
            case.owned[vertex] = 1;
            let text = format!("vertex,copies\n{},1\n", case.name(vertex));
            file(case, "have.csv", text)
        }
        "have" => {
            case.owned[vertex] = u32::MAX;
            format!("{},", case.name(vertex))
        }
        "exclude" => {
            let unowned = if case.owned[vertex] > 0 {
                other
            } else {
                vertex
            };
            case.excluded = Some(unowned);
            format!("{},", case.name(unowned))
        }
        "require" => {
            // Requiring a set that holds an excluded vertex is an error.
            let is_allowed = |edge: &usize| {
                case.edges[*edge]
                    .needs
                    .iter()
                    .all(|need| need.vertices.iter().all(|&own| case.excluded != Some(own)))
            };
            case.required = (vertex..VERTICES).chain(0..vertex).find(is_allowed);
            case.required
                .map_or(",".into(), |edge| format!("set{edge}"))
        }
        "include" => {
            // Including an excluded vertex is an error.
            let allowed = if case.excluded == Some(vertex) {
                other
            } else {
                vertex
            };
            case.included = Some(allowed);
            format!("{},", case.name(allowed))
        }
        "limit" => draw_limit(case, random),
        "max_changes" => case
            .max_changes
            .insert(random.random_range(0..4))
            .to_string(),
        "current" => {
            case.current = vec![vertex, other];
            pair
        }
        "hops" => case.hops.insert(random.random_range(0..3)).to_string(),
        "alternatives" => ALTERNATIVES.to_string(),
        "differ" => {
            case.differ = [None, Some(1), Some(2)][vertex % 3];
            case.differ.map_or("all".into(), |count| count.to_string())
        }
        "layers" | "connected" | "replan" => String::new(),
        "start" => pair,
        "time_column" => "day".into(),
        "name_column" => "title".into(),
        "half_life" => "50%".into(),
        "report" => "page.html".into(),
        "certificate" => "proof.json".into(),
        "nouns" => "things,orders".into(),
        "title" | "unit" => "=<b>".into(),
        "gap" => "30%".into(),
        "work_limit" => ["0", "2000", "1e6"][vertex % 3].into(),
        "seed" | "threads" => (1 + vertex % 3).to_string(),
        "skip_unknown" | "fill" | "explain" | "robust" | "quiet" | "verbose" => String::new(),
        _ => panic!("say how to draw the option {option}, or why it is left out"),
    }
}

fn draw_limit(case: &mut Case, random: &mut Random) -> String {
    let aisle = |first: usize| Vec::from_iter((first..VERTICES).step_by(2));
    // Only the first of the clauses, and the first two amounts, need no catalogue.
    let unusable = if case.has("catalog") { 0 } else { 1 };
    let amount = ["count", "cost", "volume"][random.random_range(0..3 - unusable)];
    let (clause, parts) = match random.random_range(0..3 - 2 * unusable) {
        0 => ("", vec![(0..VERTICES).collect()]),
        1 => (" where aisle=1", vec![aisle(1)]),
        _ => (" per aisle", vec![aisle(0), aisle(1)]),
    };
    let comparison = match case.task {
        Task::Order => "<=",
        _ => ["<=", "<=", ">=", "="].choose(random).unwrap(),
    };
    let number = random.random_range(0..5);
    case.limits.push(Limit {
        amount,
        comparison,
        number,
        parts,
    });
    format!("{amount}{comparison}{number}{clause}")
}

fn file(case: &mut Case, name: &'static str, text: String) -> String {
    case.files.push((name, text));
    name.into()
}
