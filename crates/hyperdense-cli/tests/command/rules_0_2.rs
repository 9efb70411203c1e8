//! Certificates under rules that release 0.2 stored, when each copy was an item and no needs were joined.

use std::fs;

use crate::support::{Folder, project_root};

const INPUT: &str = "lines.csv --edge drink --vertex part";
const CERTIFICATES: [(&str, &str); 6] = [
    ("copies", "--copies-column bottles"),
    ("copies-missing", "--copies-column bottles --missing 1"),
    (
        "copies-substitutes",
        "--copies-column bottles --substitutes substitutes.csv",
    ),
    ("at-least-one", "--at-least 1"),
    ("prerequisites", "--prerequisites prerequisites.csv"),
    (
        "together",
        "--copies-column bottles --prerequisites prerequisites.csv --at-least 2",
    ),
];

fn folder() -> Folder {
    let folder = Folder::new();
    let stored = project_root().join("crates/hyperdense-cli/tests/command/rules-0.2");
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
fn each_still_proves_its_answer_optimal() {
    let folder = folder();
    for (name, rules) in CERTIFICATES {
        let verdict = folder.json(&format!("verify {INPUT} {rules} {name}.json"));
        assert_eq!(verdict["status"], "optimal", "{name}");
    }
}

#[test]
fn none_holds_under_the_rules_of_another() {
    let folder = folder();
    for pair in CERTIFICATES.windows(2) {
        let ((name, _), (_, rules)) = (pair[0], pair[1]);
        let run = folder.run(&format!("verify {INPUT} {rules} {name}.json"));
        assert_eq!(run.code, Some(1), "{name}: {}", run.out);
    }
}
