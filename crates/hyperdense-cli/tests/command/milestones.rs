//! What the steps of an order are for, its knee, and the score of a user's own sequence.

use serde_json::json;

use crate::support::{Folder, assert_contains, assert_has, column};

const PROGRAMS: &str = r#"{"true": ["exit"], "cat": ["exit", "read", "write"], "sh": ["exit", "fork", "wait", "pipe"]}"#;

fn programs() -> Folder {
    Folder::new().with("calls.json", PROGRAMS)
}

#[test]
fn a_step_that_completes_nothing_names_the_next_set_that_needs_it() {
    let folder = programs();
    let result = folder.json("order calls.json --report page.html");
    assert_eq!(
        column(&result["steps"], "towards"),
        json!([null, "cat", null, "sh", "sh", null])
    );
    assert_eq!(result["knee"], 3);
    let summary = folder.out("order calls.json");
    assert!(
        summary
            .lines()
            .any(|line| line.contains("cat") && line.ends_with("read · write")),
        "{summary}"
    );
    assert_contains(&folder.read("page.html"), "<h2>Milestones</h2>");
    assert_contains(
        &folder.out("order calls.json --require sh"),
        "completes the required sets first",
    );
}

#[test]
fn verify_recounts_the_knee_and_what_each_step_is_towards() {
    let folder = programs();
    for (place, value) in [("/knee", json!(2)), ("/steps/1/towards", json!("sh"))] {
        let mut result = folder.json("order calls.json");
        *result.pointer_mut(place).unwrap() = value;
        folder.write("result.json", &result.to_string());
        let key = place.rsplit('/').next().unwrap();
        folder.rejects("calls.json result.json", key);
    }
}

#[test]
fn a_sequence_is_scored_as_it_stands() {
    let folder = programs().with("mine.txt", "read\nwrite\nfork\nexit\n");
    let scored = folder.json("evaluate calls.json mine.txt --in-order --exclude fork");
    // Two programs run from the fourth step to the end, which is the fifth, since one vertex is excluded.
    assert_has(
        &scored,
        json!({"question": "evaluate", "objective": 4, "max_k": 5, "excluded": ["fork"]}),
    );
    assert_eq!(
        column(&scored["steps"], "vertex"),
        json!(["read", "write", "fork", "exit"])
    );
    assert!(
        scored["notes"][0]
            .as_str()
            .unwrap()
            .starts_with("the sequence ends at 4, but the areas run on to 5")
    );
    assert!(scored.get("bound").is_none() && scored.get("status").is_none());
    assert_eq!(
        folder.json("evaluate calls.json mine.txt --in-order --max-k 4")["objective"],
        2
    );
    folder.refuses(
        "evaluate calls.json mine.txt --max-k 4",
        &["only with --in-order"],
    );
}

#[test]
fn a_line_of_running_text_is_named_by_its_text() {
    let folder = Folder::new().with("text.txt", "Stop.\nDon’t stop, please!\nDon't\n");
    let question = "order text.txt --tokens words --ignore-case";
    let result = folder.json(question);
    assert_eq!(result["total_cost"], 3);
    assert_eq!(
        result["lines"],
        json!({"1": "Stop.", "2": "Don’t stop, please!", "3": "Don't"})
    );
    assert_contains(&folder.out(question), "Don’t stop, please!");
    assert!(
        folder
            .out(&format!("{question} --csv"))
            .ends_with(",\"Don’t stop, please!\"\n")
    );
    folder.write("table.csv", "level,text\nA1,Stop here\nA2,Stop\n");
    assert_eq!(
        folder.json("order table.csv --tokens words --vertex text")["lines"]["1"],
        "Stop here"
    );
    folder.write("known.txt", "don't\n");
    assert_eq!(
        folder.json(&format!("{question} --have known.txt"))["initial_weight"],
        1
    );
}
