//! The flags that steer and show the search: `--polish`, `--verbose` and `--param`.

use serde_json::Value;

use crate::support::Folder;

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

#[test]
fn verbose_logs_each_gain_up_to_the_result_and_then_the_statistics() {
    let folder = random_sets();
    assert!(!folder.run(QUESTION).err.contains("incumbent"));

    let run = folder.run(&format!("{QUESTION} --verbose --json"));
    let result: Value = serde_json::from_str(&run.out).unwrap();
    let mut gains = Vec::new();
    for line in run.err.lines() {
        if let [_, "s", "incumbent", objective, "bound", bound, _] =
            line.split_whitespace().collect::<Vec<_>>()[..]
        {
            gains.push((
                objective.parse::<u64>().unwrap(),
                bound.parse::<u64>().unwrap(),
            ));
        }
    }
    assert!(gains.len() > 2, "{}", run.err);
    assert!(
        gains.is_sorted_by(|earlier, later| earlier.0 <= later.0 && earlier.1 >= later.1),
        "{gains:?}"
    );
    assert_eq!(
        gains.last(),
        Some(&(
            result["objective"].as_u64().unwrap(),
            result["bound"].as_u64().unwrap()
        ))
    );
    assert!(
        run.err
            .contains("60 vertices, 400 hyperedges, 1,200 incidences"),
        "{}",
        run.err
    );
    assert!(
        heuristics(&result)
            .iter()
            .all(|name| run.err.contains(&format!("heuristic  {name} "))),
        "{}",
        run.err
    );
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
