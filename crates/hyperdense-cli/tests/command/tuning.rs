//! The flags that steer and show the search: `--polish`, `--verbose` and `--param`.

use serde_json::Value;

use crate::support::{Folder, assert_contains};

const QUESTION: &str = "densest random.txt -k 12 --threads 1 --work-limit 1e7 --time-limit inf";

fn random_sets() -> Folder {
    let folder = Folder::new();
    folder.out("generate random --vertices 60 --edges 400 --rank 3 -o random.txt");
    folder
}

fn heuristics(result: &Value) -> Vec<&str> {
    let tallies = result["statistics"]["heuristics"].as_array().unwrap();
    tallies
        .iter()
        .map(|tally| tally["name"].as_str().unwrap())
        .collect()
}

#[test]
fn polish_improves_the_answer_of_a_paper_algorithm() {
    let folder = random_sets();
    let plain = folder.json(&format!("{QUESTION} --algorithm greedy"));
    let polished = folder.json(&format!("{QUESTION} --algorithm greedy --polish"));
    assert!(
        polished["objective"].as_u64() > plain["objective"].as_u64(),
        "{plain}\n{polished}"
    );
    assert_eq!(polished["algorithm"], "greedy");
}

/// A line of the log that tells of a better answer or a better bound.
#[derive(Debug, PartialEq)]
struct LoggedGain {
    objective: u64,
    bound: u64,
}

fn logged_gains(log: &str) -> Vec<LoggedGain> {
    let mut gains = Vec::new();
    for line in log.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        if let [_, "s", "incumbent", objective, "bound", bound, _] = words[..] {
            gains.push(LoggedGain {
                objective: objective.parse().unwrap(),
                bound: bound.parse().unwrap(),
            });
        }
    }
    gains
}

#[test]
fn verbose_logs_each_gain_up_to_the_result_and_then_the_statistics() {
    let folder = random_sets();
    assert!(!folder.run(QUESTION).err.contains("incumbent"));

    let run = folder.run(&format!("{QUESTION} --verbose --json"));
    let result = run.json();
    let gains = logged_gains(&run.err);
    assert!(gains.len() > 2, "{}", run.err);
    let improves = |earlier: &LoggedGain, later: &LoggedGain| {
        earlier.objective <= later.objective && earlier.bound >= later.bound
    };
    assert!(gains.is_sorted_by(improves), "{gains:?}");
    let last = LoggedGain {
        objective: result["objective"].as_u64().unwrap(),
        bound: result["bound"].as_u64().unwrap(),
    };
    assert_eq!(gains.last(), Some(&last));
    assert_contains(&run.err, "60 vertices, 400 hyperedges, 1,200 incidences");
    for name in heuristics(&result) {
        assert_contains(&run.err, &format!("heuristic  {name} "));
    }
}

#[test]
fn a_parameter_reaches_the_search() {
    let folder = random_sets();
    assert!(heuristics(&folder.json(QUESTION)).contains(&"anneal"));
    assert!(
        !heuristics(&folder.json(&format!("{QUESTION} --param anneal_share=0")))
            .contains(&"anneal")
    );
}

#[test]
fn an_unknown_parameter_gets_a_note_and_a_bad_value_is_refused() {
    let folder = random_sets();
    let result = folder.json(&format!("{QUESTION} --param no_such=1"));
    assert!(
        result["notes"][0]
            .as_str()
            .unwrap()
            .contains("no parameter \"no_such\""),
        "{result}"
    );
    folder.refuses(
        &format!("{QUESTION} --param anneal_share=-1"),
        &["anneal_share", "\"-1\""],
    );
}
