//! Bad usage and bad input exit 2 with the cause.

use crate::support::{Folder, assert_contains};

#[test]
fn bad_usage_names_the_argument() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("densest sets.txt", "densest needs a budget"),
        ("densest sets.txt -k -1", "negative"),
        ("densest sets.txt -k many", "not a number"),
        ("min-union sets.txt", "--target"),
        ("min-union sets.txt -p -5%", "negative"),
        ("densest sets.txt -k 1 --time-limit -1", "seconds"),
        ("densest sets.txt -k 1 --time-limit nan", "seconds"),
        ("densest sets.txt -k 1 --work-limit 1.5", "whole number"),
        ("densest sets.txt -k 1 --gap 5", "share"),
        (
            "densest sets.txt -k 1 --threads 0",
            "--threads: give a number from 1",
        ),
        (
            "densest sets.txt -k 1 --algorithm gready",
            "did you mean greedy?",
        ),
        ("densest sets.txt -k 1 --json --csv", "cannot be used with"),
        ("densest sets.txt -k 1 --bed", "BED input"),
        (
            "densest sets.txt -k 1 --holdout 0.2 --certificate proof.json",
            "cannot be used with",
        ),
        ("densest - -k 1 --have -", "only once"),
        (
            "frontier sets.txt --algorithm greedy",
            "use --algorithm auto",
        ),
        ("info sets.txt --csv", "unexpected argument '--csv'"),
        ("convert sets.txt --to lp", "give -k K or -p P"),
        ("convert sets.txt --to pairs -k 3", "--to lp"),
    ] {
        folder.refuses(arguments, &[cause]);
    }
}

#[test]
fn bad_input_names_the_file_the_line_and_the_cause() {
    let folder = Folder::new()
        .with("costs.csv", "a,1\nb,-2\n")
        .with("cut.hgr", "3 4\n1 2\n2 3\n");
    folder.refuses("densest missing.csv -k 1", &["missing.csv: no such file"]);
    folder.refuses(
        "densest sets.txt -k 1 --have missing.txt",
        &["missing.txt: no such file"],
    );
    folder.refuses(
        "densest sets.txt -k 1 --costs costs.csv",
        &["costs.csv:2", "negative"],
    );
    folder.refuses(
        "info cut.hgr",
        &["cut.hgr:1", "claims 3 hyperedges, but the file has 2"],
    );
}

#[test]
fn a_misspelling_gets_the_nearest_name() {
    let folder = Folder::new();
    folder.refuses(
        "info examples/orders.csv --edge order --vertex prodcut",
        &["prodcut", "\"product\""],
    );
    folder.refuses(
        "densest examples/recipes.csv -k 3 --exclude buter",
        &["buter", "\"butter\""],
    );
}

#[test]
fn a_remedy_after_a_question_starts_a_sentence() {
    let folder = Folder::new().with("sets.txt", "flour eggs\n");
    folder.refuses(
        "densest sets.txt -k 1 --have flor",
        &["did you mean \"flour\"? Pass\n"],
    );
}

#[test]
fn a_malformed_result_is_described_without_the_names_of_rust_types() {
    let result = r#"{"schema": 1, "question": "layers", "status": "optimal", "layers": [1]}"#;
    let folder = Folder::new()
        .with("sets.txt", "a b\n")
        .with("result.json", result);
    let run = folder.run("verify sets.txt result.json");
    assert_contains(&(run.out + &run.err), "expected an object");
}

#[test]
fn a_count_in_a_certificate_is_not_taken_for_a_required_hyperedge() {
    let folder = Folder::new().with("sets.txt", "a b\na\nc d e\n");
    folder.out("densest sets.txt -k 2 --certificate proof.json");
    folder.refuses(
        "densest sets.txt -k 2 --require proof.json",
        &["has no list of \"edges\""],
    );
}
