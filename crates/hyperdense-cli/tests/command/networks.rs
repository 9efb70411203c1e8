//! Connected groups, the group around a seed, and layers.

use serde_json::{Value, json};

use crate::support::{Folder, SETS, assert_contains, assert_has};

/// Two triangles that a path of three edges joins, with a clique of four beyond the second.
const NETWORK: &str = "1 2\n2 3\n1 3\n3 4\n4 5\n5 6\n6 7\n7 8\n6 8\n7 9\n8 9\n6 9\n";

fn network() -> Folder {
    Folder::new().with("net.txt", NETWORK)
}

fn verdict(folder: &Folder, file: &Value, flags: &str) -> Value {
    folder.write("claim.json", &file.to_string());
    let run = folder.run(&format!("verify net.txt claim.json {flags} --json"));
    run.json()
}

#[test]
fn a_connected_answer_gives_up_what_lies_apart() {
    let folder = network();
    let plain = folder.json("densest net.txt -k 7");
    assert_eq!(plain["objective"], 9);
    assert!(plain.get("connected").is_none());
    let joined = folder.json("densest net.txt -k 7 --connected --include 1, --report page.html");
    assert_has(
        &joined,
        json!({"status": "optimal", "objective": 7, "connected": true}),
    );
    assert_contains(&folder.read("page.html"), "1 included, connected");
    assert_eq!(
        verdict(&folder, &joined, "")["conditions"]["connected"],
        true
    );
}

#[test]
fn verify_rejects_an_answer_that_is_not_connected() {
    let folder = network();
    let mut apart = folder.json("densest net.txt -k 7 --exclude 4,");
    assert_eq!(verdict(&folder, &apart, "")["valid"], true);
    assert_has(
        &verdict(&folder, &apart, "--connected"),
        json!({"valid": false, "fault": "feasibility"}),
    );
    apart["connected"] = json!(true);
    assert_has(
        &verdict(&folder, &apart, ""),
        json!({"valid": false, "fault": "feasibility"}),
    );
    let counted = folder.json("evaluate net.txt 1,2,7,8 --connected");
    assert_eq!(counted["broken"].as_array().unwrap().len(), 1);
}

#[test]
fn hops_keep_the_answer_near_its_seed() {
    let folder = network();
    let mut near = folder.json("densest net.txt -k 9 --include 4, --connected --hops 2");
    assert_has(
        &near,
        json!({"objective": 6, "hops": 2, "vertices": ["1", "2", "3", "4", "5", "6"]}),
    );
    near["hops"] = json!(1);
    assert_has(
        &verdict(&folder, &near, ""),
        json!({"valid": false, "fault": "feasibility"}),
    );
}

#[test]
fn further_copies_are_never_chosen_beyond_the_hops() {
    let folder = Folder::new().with("s.csv", "order,item,n\n1,a,1\n1,b,1\n2,far,3\n");
    let flags = "--edge order --vertex item --copies-column n";
    let question = format!("densest s.csv {flags} -k 4 --include a --have '1 × far'");
    folder.refuses(&format!("{question} --hops 1"), &["own all of it or none"]);
    folder.out(&format!("{question} -o result.json"));
    folder.rejects(
        &format!("s.csv result.json {flags} --hops 1"),
        "beyond the hops",
    );
}

#[test]
fn connectivity_is_blamed_only_where_it_may_be_the_cause() {
    let headline = |flags| {
        let question = format!("densest net.txt --include 1,9 --connected {flags}");
        network().run(&question).out
    };
    assert!(headline("-k 1").contains("alone needs 2 vertices"));
    assert!(headline("-k 3").contains("no connected choice"));
}

#[test]
fn layers_fall_in_density_and_are_proved_by_their_certificate() {
    let folder = network();
    let result = folder.json("layers net.txt --certificate proof.json");
    let layers = json!([
        {"cost": 4, "weight": 6, "density": 1.5, "vertices": ["6", "7", "8", "9"]},
        {"cost": 5, "weight": 6, "density": 1.2, "vertices": ["1", "2", "3", "4", "5"]},
    ]);
    assert_has(
        &result,
        json!({"question": "layers", "status": "optimal", "layers": layers}),
    );
    assert!(
        folder
            .out("verify net.txt proof.json")
            .starts_with("Accepted: the layers are exact.")
    );
    assert_has(
        &verdict(&folder, &result, ""),
        json!({"valid": true, "status": "feasible"}),
    );

    let table = folder.out("layers net.txt --csv");
    assert!(
        table.starts_with("vertex,layer,density\n6,1,1.5\n") && table.ends_with("\n5,2,1.2\n"),
        "{table}"
    );
    assert!(
        folder
            .out("layers net.txt")
            .starts_with("There are 2 layers. The densest takes 4 vertices and completes 6 edges.")
    );
    // Without its two neighbours, vertex 4 adds nothing.
    assert_eq!(
        folder.json("layers net.txt --exclude 3,5")["idle"],
        json!(["4"])
    );
    assert!(
        folder
            .out("layers net.txt --exclude 3,5 --csv")
            .ends_with("\n4,,0\n")
    );
    folder.refuses(
        "layers net.txt --explain",
        &["unexpected argument '--explain'"],
    );
    folder.refuses(
        "min-expansion net.txt --layers",
        &["unexpected argument '--layers'"],
    );
}

#[test]
fn sets_are_kept_by_their_size_and_once_each() {
    let folder = Folder::new().with("s.txt", "a\na b\nb a\na b c\na b c d\n");
    let edges = |flags| folder.json(&format!("densest s.txt -k 4 {flags}"))["edges"].clone();
    assert_eq!(edges("--min-size 2 --max-size 3"), json!(["2", "3", "4"]));
    assert_eq!(edges("--distinct --max-size 2"), json!([1, 2]));
    folder.refuses(
        "densest s.txt -k 2 --min-size 2 --require 1",
        &["there is no hyperedge \"1\""],
    );
    folder.write("weights.txt", "1\n10\n100\n1000\n10000\n");
    assert_eq!(
        folder.json("info s.txt --min-size 3 --weights weights.txt")["total_weight"],
        11_000
    );
    folder.refuses(
        "info s.txt --min-size 3 --max-size 2",
        &["--min-size is 3, which is above the largest size"],
    );
}

#[test]
fn a_repeat_needs_the_same_choices_and_copies_in_the_same_part() {
    let rows = "order,item,n,store\n1,a|b,1,x\n2,a,1,x\n2,b,1,x\n3,b|a,1,x\n4,a|b,2,x\n5,a|b,1,y\n";
    let folder = Folder::new().with("s.csv", rows);
    let edges = |flags| {
        let question = format!("info s.csv --edge order --vertex item --any-of {flags}");
        folder.json(&question)["edges"].clone()
    };
    assert_eq!(edges("--distinct"), 2);
    assert_eq!(edges("--distinct --copies-column n"), 3);
    assert_eq!(edges("--distinct --copies-column n --by store"), 4);
    assert_eq!(edges("--max-size 1"), 4);
}

#[test]
fn layers_read_back_as_the_list_of_all_their_vertices() {
    let folder = Folder::new().with("sets.txt", SETS);
    folder.out("layers sets.txt -o layers.json --certificate proof.json");
    folder.out("layers sets.txt -o layers.csv");
    for list in ["layers.json", "proof.json", "layers.csv"] {
        let result = folder.json(&format!("evaluate sets.txt {list}"));
        assert_has(&result, json!({"cost": 12, "weight": 8}));
    }
}

#[test]
fn a_density_says_that_it_has_no_page_and_offers_no_rules() {
    let folder = Folder::new().with("sets.txt", SETS);
    for question in ["layers", "min-expansion"] {
        let run = folder.run(&format!("{question} sets.txt -o page.html"));
        assert_contains(&run.err, "this question has no web page");
        let help = folder.out(&format!("{question} --help"));
        assert!(!help.contains("--substitutes"), "{help}");
    }
    assert_contains(&folder.out("densest --help"), "--substitutes");
}
