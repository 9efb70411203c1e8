//! Alternatives, losses after choosing anew, and the paper's algorithms as published.

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, assert_has};

/// Gin makes three drinks with two mixers, and rum two with two.
const DRINKS: &str = "gin tonic\ngin vermouth\ngin tonic vermouth\nrum cola\nrum lime\n";
const ASK: &str = "densest drinks.txt -k 3";

fn drinks() -> Folder {
    Folder::new().with("drinks.txt", DRINKS)
}

#[test]
fn disjoint_alternatives_end_when_there_are_no_more() {
    let folder = drinks();
    let question = format!("{ASK} --alternatives 5 --differ all");
    let result = folder.json(&question);
    assert_has(
        &result,
        json!({"objective": 3, "differ": "all", "notes": []}),
    );
    let [other] = &result["alternatives"].as_array().unwrap()[..] else {
        panic!("{result}");
    };
    assert_has(
        other,
        json!({"status": "optimal", "objective": 2, "bound": 2, "vertices": ["rum", "cola", "lime"]}),
    );
    let summary = folder.out(&question);
    assert_contains(&summary, "There are no more.");
    assert_contains(&summary, "rum · cola · lime");
    assert_contains(
        &folder.run(&format!("{question} --csv")).err,
        "only the first answer",
    );
    folder.out(&format!("{question} --report page.html"));
    assert_contains(&folder.read("page.html"), "<h2>Alternatives</h2>");
}

#[test]
fn verify_rejects_an_alternative_that_is_too_alike_or_miscounted() {
    let folder = drinks();
    let result = folder.json(&format!("{ASK} --alternatives 2"));
    let verdict = |change: &dyn Fn(&mut Value)| {
        let mut changed = result.clone();
        change(&mut changed);
        folder.write("result.json", &changed.to_string());
        folder.run("verify drinks.txt result.json --json").json()
    };
    let rejects = |cause: &str, change: &dyn Fn(&mut Value)| {
        let verdict = verdict(change);
        assert!(
            verdict["reason"]
                .as_str()
                .is_some_and(|reason| reason.contains(cause)),
            "{verdict}"
        );
    };
    assert!(
        verdict(&|_| {})["unchecked"]
            .as_array()
            .unwrap()
            .contains(&json!("alternatives.bound"))
    );
    rejects("only 0 of the vertices of alternative 1", &|changed| {
        changed["alternatives"][1] = changed["alternatives"][0].clone()
    });
    rejects("and not 4", &|changed| changed["differ"] = json!(4));
    rejects("in alternative 1", &|changed| {
        changed["alternatives"][0]["weight"] = json!(1)
    });
}

#[test]
fn a_replan_tells_the_loss_and_what_takes_the_place() {
    let folder = drinks();
    let question = format!("{ASK} --explain --replan");
    let result = folder.json(&question);
    let gin = json!({"vertex": "gin", "weight": 3, "replanned": 1, "proved": true,
        "added": ["rum", "cola", "lime"], "removed": ["tonic", "vermouth"]});
    assert_has(&result["worth"][0], gin);
    assert_contains(
        &folder.out(&question),
        "add rum · cola · lime; drop tonic · vermouth",
    );
    assert!(!folder.out(&question).contains("assume no replacement"));
    assert_contains(
        &folder.out(&format!("{ASK} --explain")),
        "These losses assume no replacement.",
    );

    for list in ["list.csv", "list.xlsx"] {
        folder.out(&format!("{question} -o {list}"));
        assert_eq!(
            folder.json(&format!("evaluate drinks.txt {list}"))["weight"],
            3
        );
    }
    assert!(
        folder
            .read("list.csv")
            .starts_with("vertex,cost,worth,replanned,proved,added,removed\ngin,1,3,1,true,")
    );
}

#[test]
fn a_loss_that_is_not_proved_is_marked() {
    let folder = Folder::new();
    folder.out("generate random --vertices 60 --edges 600 -o random.txt");
    let question = "densest random.txt -k 12 --explain --replan --work-limit 20000";
    assert_eq!(folder.json(question)["worth"][0]["proved"], false);
    assert_contains(&folder.out(question), "A loss with ≤ is not proved");
}

#[test]
fn a_vertex_that_no_answer_can_spare_has_no_loss_to_tell() {
    let result = drinks().json("min-union drinks.txt -p 3 --explain --replan");
    assert_has(
        &result["worth"][0],
        json!({"vertex": "gin", "replanned": null, "proved": true}),
    );
    assert_has(&result["worth"][1], json!({"replanned": 2, "proved": true}));
}

#[test]
fn a_misused_follow_up_option_is_refused_with_its_cause() {
    let folder = drinks();
    for (flags, cause) in [
        ("--replan", "needs --explain"),
        ("--differ 2", "needs --alternatives"),
        ("--alternatives 0", "from 1 to"),
        (
            "--alternatives 1 --differ 0",
            "for --differ: \"0\" is neither",
        ),
        (
            "--alternatives 1 --algorithm greedy",
            "needs the default --algorithm",
        ),
        ("--alternatives 1 --robust", "cannot be used with --robust"),
        ("--hops 2", "needs --include"),
        (
            "--algorithm greedy --as-published --polish",
            "cannot be used with --polish",
        ),
    ] {
        folder.refuses(&format!("{ASK} {flags}"), &[cause]);
    }
}

#[test]
fn the_summary_credits_the_candidate_that_won() {
    let folder = Folder::new();
    folder.out("generate planted --vertices 400 --log-density 0.75 -k 20 --planted-log-density 0.8 -o planted.txt");
    let question = "densest planted.txt -k 20 --algorithm three-uniform";
    let words = |question: &str| Vec::from_iter(folder.out(question).split_whitespace()).join(" ");
    assert!(words(question).contains("The paper has no peeling, which is our addition"));
    let published = words(&format!("{question} --as-published"));
    assert!(
        published.contains("three-uniform as published") && !published.contains("peeling"),
        "{published}"
    );
}

#[test]
fn disjoint_alternatives_share_the_prerequisites_of_what_is_included() {
    let folder = Folder::new()
        .with("sets.txt", "a b\na b\nc d\nbase\nroot\nkey\n")
        .with("needs.csv", "key,base\nbase,root\n");
    let input = "sets.txt --format lists --prerequisites needs.csv";
    folder.out(&format!(
        "densest {input} -k 5 --include key --alternatives 1 --differ all -o result.json"
    ));
    assert_has(
        &folder.read_json("result.json")["alternatives"][0],
        json!({"objective": 4, "vertices": ["c", "d", "base", "root", "key"]}),
    );
    let verdict = folder.json(&format!("verify {input} result.json"));
    assert_eq!(verdict["valid"], true);
    let summary = folder.out(&format!(
        "densest {input} -k 5 --include key --alternatives 1 --differ all"
    ));
    assert_contains(&summary, "What is included");
}
