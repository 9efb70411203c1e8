//! Options in random combination. Each answer must equal brute force, and every part must read what another wrote.
//!
//! `options.rs` draws the options from the application's own table, so a new option fails here until it has a place.

mod case;
mod follow_ups;
mod options;
mod truth;

use std::collections::BTreeSet;

use hyperdense_app::Task;
use serde_json::{Value, json};

use crate::support::Folder;
use case::Case;
use truth::Outcome;

const SEEDS: u64 = 500;

#[test]
fn every_combination_of_options_is_answered_checked_and_read_back() {
    let scale = std::env::var("HYPERDENSE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut used = BTreeSet::new();
    let mut conflicts = 0;
    for seed in 0..SEEDS * scale {
        let case = Case::draw(seed);
        let folder = Folder::new();
        case.write_files(&folder);
        let question = case.question_command();
        // The test harness shows this if a check fails.
        println!("seed {seed}: {question}");

        let result = stated(&folder, &question);
        check_against_brute_force(&case, &result);
        check_that_verify_accepts_only_the_truth(&case, &folder, &result);
        if has_answer(&result) && !case.has("layers") {
            check_that_the_written_list_reads_back(&case, &folder, &result);
        }
        if has_answer(&result) && case.has("alternatives") {
            follow_ups::check_alternatives(&case, &result);
        }
        // A limit of no work may leave an answer without its explanation.
        if case.has("replan") && result.get("worth").is_some() {
            follow_ups::check_replan(&case, &result);
        }
        conflicts += u32::from(result.get("conflict").is_some());
        used.extend(case.given.iter().map(|given| given.name));
    }
    assert_eq!(used, options::drawn_names());
    assert!(conflicts > 0);
}

/// What a command prints as JSON, whatever its exit code.
fn stated(folder: &Folder, command: &str) -> Value {
    let run = folder.run(&format!("{command} --json"));
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{command}\n{}", run.err))
}

fn has_answer(result: &Value) -> bool {
    result["status"] == "optimal" || result["status"] == "feasible"
}

fn whole(value: &Value) -> u32 {
    value
        .as_u64()
        .unwrap_or_else(|| panic!("{value} is no whole number")) as u32
}

/// The most that any of the `outcomes` covers within the budget.
fn best_within(outcomes: &[Outcome], budget: u32) -> Option<u32> {
    outcomes
        .iter()
        .filter(|outcome| outcome.cost <= budget)
        .map(|outcome| outcome.weight)
        .max()
}

fn check_against_brute_force(case: &Case, result: &Value) {
    let outcomes = case.outcomes();
    let best = match case.task {
        Task::MinUnion => outcomes
            .iter()
            .filter(|outcome| outcome.weight >= case.size)
            .map(|outcome| outcome.cost)
            .min(),
        _ if case.has("layers") => return follow_ups::check_layers(case, result),
        Task::MinExpansion => return check_density(&outcomes, result),
        _ => best_within(&outcomes, case.size),
    };
    // Where going down a ranking may give no answer, a run that stops early may have none.
    let is_hard_to_meet = ["limit", "max_changes", "connected", "require"]
        .iter()
        .any(|option| case.has(option));
    if result["status"] == "unknown" && is_hard_to_meet && case.has("work_limit") {
        return;
    }
    let Some(best) = best else {
        assert_eq!(result["status"], "infeasible");
        return;
    };
    match case.task {
        Task::Frontier => check_curve(case, &outcomes, &result["points"]),
        Task::Order => check_curve(case, &outcomes, &result["steps"]),
        _ => check_objective(case, best, result),
    }
}

/// Checks the points of a frontier, or the steps of an order.
fn check_curve(case: &Case, outcomes: &[Outcome], marks: &Value) {
    for mark in marks.as_array().unwrap() {
        // The first steps of an order may not yet cover what is required.
        let Some(best) = best_within(outcomes, whole(&mark["k"])) else {
            continue;
        };
        let weight = whole(&mark["weight"]);
        assert!(
            weight <= best && best <= whole(&mark["bound"]),
            "{best} at {mark}"
        );
        if case.task == Task::Frontier && case.is_exact() {
            assert_eq!(weight, best, "{mark}");
        }
    }
}

fn check_objective(case: &Case, best: u32, result: &Value) {
    let objective = whole(&result["objective"]);
    let bound = whole(&result["bound"]);
    if result["status"] == "optimal" || case.is_exact() {
        assert_eq!((objective, bound), (best, best), "{result}");
    } else {
        assert!(
            objective.min(bound) <= best && best <= objective.max(bound),
            "{best} in {result}"
        );
    }
}

fn check_density(outcomes: &[Outcome], result: &Value) {
    let free = outcomes
        .iter()
        .filter(|outcome| outcome.cost == 0)
        .map(|outcome| outcome.weight)
        .max()
        .unwrap();
    let density =
        |outcome: &Outcome| f64::from(outcome.weight - free) / f64::from(outcome.cost.max(1));
    let best = outcomes.iter().map(density).fold(0.0, f64::max);
    let stated = result["density"].as_f64().unwrap_or(0.0);
    let least = if result["status"] == "optimal" {
        best
    } else {
        0.0
    };
    assert!(
        least - 1e-9 <= stated && stated <= best + 1e-9,
        "{best} in {result}"
    );
    assert!(
        best <= result["bound"].as_f64().unwrap_or(0.0) + 1e-9,
        "{best} in {result}"
    );
}

fn check_that_verify_accepts_only_the_truth(case: &Case, folder: &Folder, result: &Value) {
    let input = case.input_name();
    let flags = case.reading_flags();
    let verify = |file: &str| stated(folder, &format!("verify {input} {file} {flags}"));
    folder.write("result.json", &result.to_string());
    let verdict = verify("result.json");
    assert_eq!(verdict["valid"], true, "{verdict}");
    let mut files = vec![("result.json", result.clone())];
    if case.has("certificate") {
        let verdict = verify("proof.json");
        assert_eq!(verdict["valid"], true, "{verdict}");
        // The verdict on a certificate without an answer says that it has checked no value.
        if has_answer(result) {
            files.push(("proof.json", folder.read_json("proof.json")));
        }
    }
    for (name, mut file) in files {
        let Some(place) = raise_first_weight(&mut file) else {
            continue;
        };
        folder.write("changed.json", &file.to_string());
        let verdict = verify("changed.json");
        assert_eq!(verdict["valid"], false, "{place} in {name}");
        assert_eq!(verdict["fault"], "value", "{place} in {name}: {verdict}");
    }
}

/// Adds 1 to the first weight that a result or a certificate states, and gives the pointer to it.
fn raise_first_weight(file: &mut Value) -> Option<&'static str> {
    let places = [
        "/weight",
        "/points/0/weight",
        "/steps/0/weight",
        "/frontier/0/weight",
        "/layers/0/weight",
    ];
    let place = places
        .into_iter()
        .find(|place| file.pointer(place).is_some())?;
    let weight = file.pointer_mut(place).unwrap();
    *weight = match weight.as_str() {
        Some(digits) => json!((digits.parse::<u32>().unwrap() + 1).to_string()),
        None => json!(whole(weight) + 1),
    };
    Some(place)
}

fn check_that_the_written_list_reads_back(case: &Case, folder: &Folder, result: &Value) {
    let question = case.question_command();
    let evaluation = case.evaluation_command();
    folder.out(&format!("{question} -o {}", case.output));
    let last = |key: &str| {
        result[key]
            .as_array()
            .and_then(|marks| marks.last())
            .map(|mark| &mark["weight"])
    };
    let weight = last("points")
        .or(last("steps"))
        .or(result.get("initial_weight"))
        .unwrap_or(&result["weight"]);
    assert_eq!(
        &stated(folder, &evaluation)["weight"],
        weight,
        "{evaluation}\n{result}"
    );
    if case.task == Task::Order {
        let scored = stated(
            folder,
            &format!("{evaluation} --in-order --max-k {}", case.size),
        );
        for key in ["objective", "baseline", "knee"] {
            assert_eq!(scored[key], result[key], "{key} in {scored}\n{result}");
        }
    }
}
