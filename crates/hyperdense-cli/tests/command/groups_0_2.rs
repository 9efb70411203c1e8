//! Results and certificates with group budgets that release 0.2 stored, when those were a rule and no limit.

use std::fs;

use crate::support::{Folder, project_root};

const INPUT: &str = "sets.txt --groups groups.csv --group-budget mixers=2";

fn folder() -> Folder {
    let folder = Folder::new();
    let stored = project_root().join("crates/hyperdense-cli/tests/command/groups-0.2");
    for entry in fs::read_dir(stored).unwrap().map(Result::unwrap) {
        fs::copy(
            entry.path(),
            folder.path(entry.file_name().to_str().unwrap()),
        )
        .unwrap();
    }
    folder
}

#[test]
fn each_is_accepted_with_the_status_that_it_proves() {
    let folder = folder();
    for (name, status) in [
        ("densest", "feasible"),
        ("densest-proof", "optimal"),
        ("early", "feasible"),
        ("early-proof", "feasible"),
        ("frontier", "feasible"),
        ("frontier-proof", "optimal"),
        ("holdout", "feasible"),
        ("infeasible", "unknown"),
        ("infeasible-proof", "infeasible"),
        ("min-union", "feasible"),
        ("min-union-proof", "optimal"),
        ("order", "feasible"),
    ] {
        let verdict = folder.json(&format!(
            "verify {INPUT} --group-budget spirits=1 {name}.json"
        ));
        assert_eq!(verdict["status"], status, "{name}");
    }
}

#[test]
fn a_proof_holds_for_no_other_budget() {
    let run = folder().run(&format!(
        "verify {INPUT} --group-budget spirits=2 densest-proof.json"
    ));
    assert_eq!(run.code, Some(1), "{}", run.out);
}
