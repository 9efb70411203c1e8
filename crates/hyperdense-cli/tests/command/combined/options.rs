//! Gives each option of the application's table a random value, and tells the case what that value means.

use std::collections::BTreeSet;
use std::ops::Range;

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

/// Draws the value of an option, and records in the case what that value means.
fn draw_value(option: &str, case: &mut Case, random: &mut Random) -> String {
    let vertex = random.random_range(0..VERTICES);
    let other = (vertex + random.random_range(1..VERTICES)) % VERTICES;
    let pair = format!("{},{}", case.name(vertex), case.name(other));
    match option {
        "weight_column" => draw_weights(case, random),
        "costs" => draw_costs(case, random),
        "catalog" => draw_catalog(case, random),
        "any_of" => {
            merge_last_needs(case);
            String::new()
        }
        "copies_column" => draw_copies(case, random),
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
        "at_least" => draw_number(&mut case.at_least, 1..3, random),
        "groups" => {
            case.group = vec![vertex, other];
            let text = format!("{},shelf\n{},shelf\n", case.name(vertex), case.name(other));
            file(case, "groups.csv", text)
        }
        "group_budget" => {
            let budget = draw_number(&mut case.group_budget, 0..3, random);
            format!("shelf={budget}")
        }
        "holdout" | "holdout_from" => {
            case.held_out = 2;
            if option == "holdout" { "20%" } else { "8" }.into()
        }
        "have" => draw_owned(case, vertex, random),
        "exclude" => exclude_unowned(case, vertex, other),
        "require" => require_allowed(case, vertex),
        "include" => include_allowed(case, vertex, other),
        "limit" => draw_limit(case, random),
        "max_changes" => draw_number(&mut case.max_changes, 0..4, random),
        "current" => {
            case.current = vec![vertex, other];
            pair
        }
        "hops" => draw_number(&mut case.hops, 0..3, random),
        "differ" => {
            case.differ = [None, Some(1), Some(2)][vertex % 3];
            case.differ.map_or("all".into(), |count| count.to_string())
        }
        "start" => pair,
        _ => unrecorded_value(option, vertex % 3),
    }
}

/// The value of an option of which brute force needs no more than the name. The `variant` is 0, 1 or 2.
fn unrecorded_value(option: &str, variant: usize) -> String {
    match option {
        "alternatives" => ALTERNATIVES.to_string(),
        "layers" | "connected" | "replan" => String::new(),
        "time_column" => "day".into(),
        "name_column" => "title".into(),
        "half_life" => "50%".into(),
        "report" => "page.html".into(),
        "certificate" => "proof.json".into(),
        "nouns" => "things,orders".into(),
        "title" | "unit" => "=<b>".into(),
        "gap" => "30%".into(),
        "work_limit" => ["0", "2000", "1e6"][variant].into(),
        "seed" | "threads" => (1 + variant).to_string(),
        "skip_unknown" | "fill" | "explain" | "robust" | "quiet" | "verbose" => String::new(),
        _ => panic!("say how to draw the option {option}, or why it is left out"),
    }
}

fn draw_number(field: &mut Option<u32>, range: Range<u32>, random: &mut Random) -> String {
    let number = random.random_range(range);
    *field = Some(number);
    number.to_string()
}

fn draw_weights(case: &mut Case, random: &mut Random) -> String {
    for edge in &mut case.edges {
        edge.weight = random.random_range(0..5);
    }
    if case.is_intervals { "5" } else { "value" }.into()
}

fn draw_costs(case: &mut Case, random: &mut Random) -> String {
    case.costs = std::array::from_fn(|_| random.random_range(1..4));
    let text = rows(case, |vertex| case.costs[vertex].to_string());
    file(case, "costs.csv", format!("item,price\n{text}"))
}

fn draw_catalog(case: &mut Case, random: &mut Random) -> String {
    case.volumes = std::array::from_fn(|_| random.random_range(0..4));
    let text = rows(case, |vertex| {
        format!("Thing {vertex},{},{}", case.volumes[vertex], vertex % 2)
    });
    file(
        case,
        "catalog.csv",
        format!("item,title,volume,aisle\n{text}"),
    )
}

/// A line for each vertex, with its name and then its `cells`.
fn rows(case: &Case, cells: impl Fn(usize) -> String) -> String {
    (0..VERTICES)
        .map(|vertex| format!("{},{}\n", case.name(vertex), cells(vertex)))
        .collect()
}

/// In every other set, the last two needs become one with a choice.
fn merge_last_needs(case: &mut Case) {
    for edge in &mut case.edges {
        if edge.needs.len() > 1 && edge.day % 2 == 0 {
            let last = edge.needs.pop().unwrap();
            let merged = edge.needs.last_mut().unwrap();
            merged.vertices.extend(last.vertices);
        }
    }
}

fn draw_copies(case: &mut Case, random: &mut Random) -> String {
    for edge in &mut case.edges {
        for need in &mut edge.needs {
            if need.vertices[0] < 2 {
                need.copies = random.random_range(1..4);
            }
        }
    }
    "n".into()
}

/// Owns one copy of the vertex, or all of them.
fn draw_owned(case: &mut Case, vertex: usize, random: &mut Random) -> String {
    if case.has("copies_column") && random.random() {
        case.owned[vertex] = 1;
        let text = format!("vertex,copies\n{},1\n", case.name(vertex));
        return file(case, "have.csv", text);
    }
    case.owned[vertex] = u32::MAX;
    format!("{},", case.name(vertex))
}

/// Excludes `vertex`, or else `other`, since excluding an owned vertex is an error.
fn exclude_unowned(case: &mut Case, vertex: usize, other: usize) -> String {
    let unowned = if case.owned[vertex] > 0 {
        other
    } else {
        vertex
    };
    case.excluded = Some(unowned);
    format!("{},", case.name(unowned))
}

/// Requires the next set from `first` on that holds no excluded vertex, since requiring any other is an error.
fn require_allowed(case: &mut Case, first: usize) -> String {
    let is_allowed = |&edge: &usize| {
        case.edges[edge]
            .vertices()
            .all(|vertex| case.excluded != Some(vertex))
    };
    case.required = (first..VERTICES).chain(0..first).find(is_allowed);
    case.required
        .map_or(",".into(), |edge| format!("set{edge}"))
}

/// Includes `vertex`, or else `other`, since including an excluded vertex is an error.
fn include_allowed(case: &mut Case, vertex: usize, other: usize) -> String {
    let allowed = if case.excluded == Some(vertex) {
        other
    } else {
        vertex
    };
    case.included = Some(allowed);
    format!("{},", case.name(allowed))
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
