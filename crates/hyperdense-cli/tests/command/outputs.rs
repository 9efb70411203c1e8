//! Where results go, and that names stay text there.

use serde_json::json;

use crate::support::{Folder, SETS, assert_contains, assert_has};

const HOSTILE: &str = r#"[["=1+1", "\u001b[2Jwipe", "\u009b2J", "</script><img src=x>"]]"#;

#[test]
fn notes_go_to_standard_error_unless_quiet() {
    let folder = Folder::new();
    let run = folder.run("densest sets.txt -k 3 --csv");
    assert_eq!(run.out, "vertex,cost\na,1\nb,1\nc,1\n");
    assert!(run.err.starts_with("read sets.txt as lists"), "{}", run.err);
    assert_eq!(folder.run("densest sets.txt -k 3 --quiet").err, "");
}

#[test]
fn the_summary_gives_the_answer_its_quality_and_popularity() {
    let summary = Folder::new().out("densest sets.txt -k 3 --nouns tools,jobs");
    assert!(
        summary.starts_with("3 of 12 tools complete 4 of 8 jobs (50%).\n"),
        "{summary}"
    );
    assert_contains(&summary, "proved optimal");
    assert_contains(&summary, "most popular first completes 1 of the jobs");
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let folder = Folder::new().with("names.json", HOSTILE);
    for arguments in [
        "densest -k 4 --explain",
        "densest -k 4 --json",
        "order",
        "info",
    ] {
        let text = folder.out(&format!("{arguments} names.json"));
        let is_harmless = |letter: char| letter == '\n' || !letter.is_control();
        assert_contains(&text, "wipe");
        assert!(text.chars().all(is_harmless), "{text:?}");
    }
}

#[test]
fn a_name_is_no_formula_and_survives_the_table() {
    let folder = Folder::new().with("names.json", r#"[["=1+1", "a,\"b\""]]"#);
    folder.out("densest names.json -k 2 --csv -o chosen.csv");
    assert_eq!(
        folder.read("chosen.csv"),
        "vertex,cost\n'=1+1,1\n\"a,\"\"b\"\"\",1\n"
    );
    assert_has(
        &folder.json("evaluate names.json chosen.csv"),
        json!({"weight": 1}),
    );
}

#[test]
fn a_name_is_no_markup_in_a_report() {
    let folder = Folder::new().with("names.json", HOSTILE);
    for question in ["densest -k 4", "min-union -p 1", "frontier", "order"] {
        folder.out(&format!("{question} names.json --report page.html"));
        let page = folder.read("page.html");
        assert!(page.contains("img src=x") && !page.contains("<img"));
    }
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder = Folder::new().with("owned.txt", "a\n");
    for flag in ["-o", "--report", "--certificate"] {
        folder.refuses(
            &format!("densest sets.txt -k 3 {flag} ./sets.txt"),
            &["sets.txt: it is an input"],
        );
        folder.refuses(
            &format!("densest sets.txt -k 3 --have owned.txt {flag} owned.txt"),
            &["owned.txt: it is an input"],
        );
        folder.refuses(
            &format!("densest sets.txt -k 3 {flag} no/such/folder"),
            &["no/such/folder: its folder does not exist"],
        );
    }
    folder.refuses(
        "densest sets.txt -k 3 --certificate -",
        &["standard output"],
    );
    folder.refuses(
        "convert sets.txt --to pairs -o sets.txt",
        &["sets.txt: it is an input"],
    );
    folder.refuses(
        "densest sets.txt -k 3 --report same --certificate ./same",
        &["two outputs"],
    );
    assert_eq!(folder.read("sets.txt"), SETS);
    assert_eq!(folder.read("owned.txt"), "a\n");
}

#[test]
fn under_a_work_limit_the_answer_does_not_depend_on_the_outputs() {
    let folder = Folder::new();
    folder.out("generate random --vertices 120 --edges 2500 -o hard.txt");
    for (question, outputs) in [
        (
            "densest hard.txt -k 25",
            "--report page.html --certificate proof.json --explain",
        ),
        (
            "min-union hard.txt -p 60 --missing 1",
            "--report page.html --certificate proof.json --explain",
        ),
        (
            "densest hard.txt -k 25 --robust",
            "--report page.html --explain",
        ),
        (
            "frontier hard.txt --max-k 12",
            "--report page.html --certificate proof.json --explain",
        ),
    ] {
        let asked = format!("{question} --work-limit 2e6 --threads 2 --time-limit 600");
        let alone = folder.json(&asked);
        let beside = folder.json(&format!("{asked} {outputs}"));
        assert_ne!(
            alone["status"], "optimal",
            "{question} is too easy to show anything"
        );
        for key in [
            "vertices",
            "objective",
            "bound",
            "points",
            "robust",
            "stop_reason",
        ] {
            assert_eq!(alone[key], beside[key], "{key} of {question}");
        }
    }
}
