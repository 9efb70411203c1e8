//! Results under rules that release 0.2 stored. It sorted their near misses otherwise, and stated no weight in reach.

use crate::support::Folder;

const INPUT: &str = "stored.txt --substitutes substitutes.csv";

fn folder() -> Folder {
    Folder::new()
        .with("stored.txt", include_str!("results-0.2/sets.txt"))
        .with(
            "substitutes.csv",
            include_str!("results-0.2/substitutes.csv"),
        )
}

#[test]
fn an_explanation_under_rules_still_verifies() {
    let stored = include_str!("results-0.2/explained.json");
    let folder = folder().with("result.json", stored);
    assert_eq!(
        folder.json(&format!("verify {INPUT} result.json"))["valid"],
        true
    );

    folder.write(
        "result.json",
        &stored.replace(r#""lacks":["c"]"#, r#""lacks":["e"]"#),
    );
    let changed = folder.run(&format!("verify {INPUT} result.json"));
    assert!(
        changed.code == Some(1) && changed.out.contains("near_misses"),
        "{}",
        changed.out
    );
}

#[test]
fn a_result_without_an_answer_still_verifies() {
    let folder = folder().with("result.json", include_str!("results-0.2/infeasible.json"));
    assert_eq!(
        folder.json(&format!("verify {INPUT} result.json"))["valid"],
        true
    );
}
