//! `convert`, `generate`, `completions` and `--help`.

use serde_json::json;

use crate::support::{Folder, assert_contains, assert_has};

#[test]
fn a_converted_file_has_the_same_answer() {
    let folder = Folder::new();
    for format in ["lists", "pairs", "hmetis", "hif"] {
        folder.out(&format!("convert sets.txt --to {format} -o converted"));
        assert_has(
            &folder.json(&format!("densest converted --format {format} -k 3")),
            json!({"objective": 4}),
        );
    }
}

#[test]
fn an_integer_program_follows_its_question() {
    let folder = Folder::new();
    assert_contains(&folder.out("convert sets.txt --to lp -k 3"), "Maximize");
    assert_contains(&folder.out("convert sets.txt --to lp -p 50%"), "Minimize");
}

#[test]
fn generate_depends_only_on_its_seed() {
    let folder = Folder::new();
    for kind in ["random", "planted", "orders --orders 50", "intervals"] {
        let [first, again, other] =
            [1, 1, 2].map(|seed| folder.out(&format!("generate {kind} --seed {seed}")));
        assert_eq!(first, again, "{kind}");
        assert_ne!(first, other, "{kind}");
    }
}

#[test]
fn a_planted_answer_covers_what_was_planted() {
    let folder = Folder::new();
    folder.out("generate planted --vertices 200 --edges 300 -k 10 --planted-edges 80 --answer hidden.txt -o sets.txt");
    let planted = folder.json("evaluate sets.txt hidden.txt");
    assert!(
        planted["cost"] == 10 && planted["weight"].as_u64().unwrap() >= 80,
        "{planted}"
    );
    folder.out(
        "generate intervals --planted-intervals 40 --window 900 --answer window.bed -o spans.bed",
    );
    let window = folder.json("evaluate spans.bed window.bed");
    assert!(window["weight"].as_u64().unwrap() >= 40);
}

#[test]
fn completions_know_the_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = folder.out(&format!("completions {shell}"));
        assert_contains(&script, "time-limit");
    }
}

/// The help of each subcommand that the main help lists.
fn helps(folder: &Folder) -> Vec<(String, String)> {
    let help = folder.out("--help");
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help");
    let helps: Vec<_> = names
        .map(|name| (name.into(), folder.out(&format!("{name} --help"))))
        .collect();
    assert_eq!(helps.len(), 12);
    helps
}

#[test]
fn every_subcommand_has_an_example() {
    for (name, help) in helps(&Folder::new()) {
        let (_, examples) = help.split_once("Example").unwrap();
        assert_contains(examples, &format!("hyperdense {name} "));
    }
}

#[test]
fn the_reference_names_every_flag() {
    let reference =
        std::fs::read_to_string(crate::support::project_root().join("docs/command.md")).unwrap();
    let flag = regex_lite::Regex::new("--[a-z-]+").unwrap();
    for (name, help) in helps(&Folder::new()) {
        for flag in flag.find_iter(&help).map(|found| found.as_str()) {
            assert!(
                reference.contains(flag),
                "docs/command.md lacks {flag} of {name}"
            );
        }
    }
}

#[test]
fn verbose_info_shows_how_each_reading_scored_even_at_a_stop() {
    let folder = Folder::new()
        .with("clear.csv", "order,sku\n7,gin\n7,rum\n")
        .with("doubt.csv", "order,sku,description\n7,g,gin\n7,r,rum\n");
    let clue = "the key has the only heading of a key";
    for (file, code) in [("clear.csv", 0), ("doubt.csv", 2)] {
        let run = folder.run(&format!("info {file} --verbose"));
        assert_eq!(run.code, Some(code));
        assert_contains(&run.err, clue);
        assert!(!folder.run(&format!("info {file}")).err.contains(clue));
    }
    folder.refuses(
        "info doubt.csv --verbose",
        &["cannot tell which columns to read"],
    );
}
