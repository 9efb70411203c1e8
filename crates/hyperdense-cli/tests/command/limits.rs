//! Limits, included vertices and the cap on changes. `combined` holds their answers against brute force.

use serde_json::json;

use crate::support::{Folder, assert_contains, assert_has};

const DRINKS: &str = "gin tonic\ngin lime\ngin lime soda\nrum lime\nrum cola\nrum cola lime\nwhisky soda\nwhisky cola\n";
/// No drink needs the umbrella.
const CATALOG: &str = "item,kind,volume\ngin,spirit,2\nrum,spirit,2\nwhisky,spirit,3\ntonic,mixer,1\nsoda,mixer,1\n\
                       cola,mixer,1.5\nlime,fruit,0.5\numbrella,decor,0\n";
const BAR: &str = "drinks.txt --catalog catalog.csv";

fn folder() -> Folder {
    Folder::new()
        .with("drinks.txt", DRINKS)
        .with("catalog.csv", CATALOG)
}

#[test]
fn the_result_says_what_is_used_of_each_limit() {
    let result = folder().json(&format!(
        "densest {BAR} -k 4 --limit volume<=4.25 --limit 'count<=1 per kind'"
    ));
    assert_has(&result, json!({ "status": "optimal", "objective": 3 }));
    let limits = result["limits"].as_array().unwrap();
    assert_has(
        &limits[0],
        json!({ "name": "volume", "least": null, "most": 4.25, "used": 4, "limit": "volume<=4.25" }),
    );
    assert_has(
        &limits[1],
        json!({ "name": "count where kind=decor", "used": 0, "binds": false, "worth": 0.0 }),
    );
    assert_has(
        &limits[4],
        json!({ "name": "count where kind=spirit", "used": 1, "binds": true }),
    );
}

#[test]
fn the_worth_of_a_limit_is_near_what_a_further_unit_brings() {
    let folder = Folder::new();
    let ask = |limit: &str| {
        folder.json(&format!(
            "densest examples/orders.csv -k 60 --catalog examples/catalog.csv --limit '{limit}'"
        ))
    };
    for limits in [
        ["bins<=40", "bins<=44"],
        [
            "count>=20 where department=Clothing",
            "count>=24 where department=Clothing",
        ],
    ] {
        let [lower, higher] = limits.map(ask);
        let actual =
            (higher["objective"].as_f64().unwrap() - lower["objective"].as_f64().unwrap()) / 4.0;
        let estimate = lower["limits"][0]["worth"].as_f64().unwrap();
        assert!(
            (0.6..1.6).contains(&(estimate / actual)),
            "{estimate} for {actual}"
        );
    }
}

#[test]
fn an_item_of_the_catalogue_alone_can_be_included_or_meet_a_minimum() {
    let folder = folder();
    for condition in ["--include umbrella,", "--limit 'count=1 where kind=decor'"] {
        let question =
            format!("densest {BAR} -k 4 {condition} --certificate proof.json -o result.json");
        folder.out(&question);
        let result = folder.read_json("result.json");
        assert_has(&result, json!({ "cost": 4, "weight": 3 }));
        assert!(
            result["vertices"]
                .as_array()
                .unwrap()
                .contains(&json!("umbrella"))
        );
        assert_eq!(
            folder.json(&format!("verify {BAR} result.json"))["valid"],
            true
        );
        assert_eq!(
            folder.json(&format!("verify {BAR} proof.json"))["status"],
            "optimal"
        );
    }
}

#[test]
fn a_current_range_that_breaks_a_limit_is_shown_as_breaking_it() {
    let folder = folder();
    let question = format!(
        "densest {BAR} -k 4 --current gin,rum,lime,cola --limit 'count<=1 where kind=spirit' --max-changes 0"
    );
    let result = folder.json(&question);
    assert_has(
        &result,
        json!({ "weight": 3, "baselines": { "popularity": 1, "current": 4 } }),
    );
    let sentence = "comes to 2, which is above its maximum of 1";
    assert!(
        result["current"]["broken"][0]
            .as_str()
            .unwrap()
            .ends_with(sentence)
    );
    assert_contains(&folder.out(&question), "Not allowed");
}

#[test]
fn a_conflict_names_only_the_limits_that_it_needs() {
    let limits = "--limit 'count<=3 per kind' --limit 'count>=3 where kind=spirit' --limit count>=1 --limit volume<=6";
    let run = folder().run(&format!("densest {BAR} -k 5 {limits} --json"));
    assert_eq!(run.code, Some(1));
    let conflict = json!([
        { "name": "count where kind=spirit", "least": 3, "most": null },
        { "name": "volume", "least": null, "most": 6 },
    ]);
    assert_has(
        &run.json(),
        json!({ "status": "infeasible", "conflict": conflict }),
    );
}

#[test]
fn a_frontier_starts_where_the_minima_fit() {
    let result = folder().json(&format!("frontier {BAR} --limit 'count>=1 per kind'"));
    assert_has(
        &result["points"][0],
        json!({ "k": 4, "weight": 3, "proved": true }),
    );
}

#[test]
fn a_changed_limit_or_use_is_rejected() {
    let folder = folder();
    let result = folder.json(&format!("densest {BAR} -k 4 --limit volume<=4.25"));
    for (key, value, cause) in [
        ("used", json!(3), "limits[0].used is stated as 3"),
        ("most", json!(9), "limits[0].most is stated as 9"),
        ("limit", json!("volume<=3"), "above its maximum"),
    ] {
        let mut changed = result.clone();
        changed["limits"][0][key] = value;
        folder.write("changed.json", &changed.to_string());
        folder.rejects(&format!("{BAR} changed.json"), cause);
    }
}

#[test]
fn a_certificate_is_held_against_the_catalogue_and_the_given_limits() {
    let folder = folder().with(
        "changed.csv",
        &CATALOG.replace("rum,spirit,2", "rum,spirit,100"),
    );
    let volume = "--limit volume<=4.25";
    let kinds = "--limit 'count<=1 per kind'";
    for question in ["densest -k 4", "frontier"] {
        folder.out(&format!(
            "{question} {BAR} {volume} {kinds} --certificate proof.json"
        ));
        for flags in [String::new(), format!("{kinds} {volume}")] {
            let verdict = folder.json(&format!("verify {BAR} proof.json {flags}"));
            assert_has(&verdict, json!({ "status": "optimal", "unchecked": [] }));
        }
        for (flags, reason) in [
            (
                "drinks.txt --catalog changed.csv",
                "the limit \"volume\" otherwise",
            ),
            (&format!("{BAR} {volume}"), "other limits"),
        ] {
            folder.rejects(&format!("{flags} proof.json"), reason);
        }
        let proof = folder.read("proof.json");
        let bare = proof.replace(r#""text":"volume<=4.25","#, "");
        folder.write("bare.json", &bare);
        assert_eq!(
            folder.json(&format!("verify {BAR} bare.json"))["unchecked"],
            json!(["limits.amounts"])
        );
    }
}

#[test]
fn a_ranking_that_cannot_keep_the_limits_is_no_baseline() {
    // The most popular item leaves no room for a second one.
    let folder = Folder::new()
        .with("sets.txt", "big\nbig\nbig\na b\nbig\na b\n")
        .with("catalog.csv", "item,volume\nbig,5\na,1\nb,1\n");
    let flags =
        "--format lists --catalog catalog.csv --limit count>=2 --limit volume<=5 --holdout 34%";
    for question in [
        "densest sets.txt -k 2",
        "frontier sets.txt",
        "evaluate sets.txt a,b",
    ] {
        let result = folder.json(&format!("{question} {flags}"));
        assert!(
            result["baseline"].is_null() && result["baselines"].is_null(),
            "{result}"
        );
        assert!(result["holdout"]["baseline"].is_null() || result["question"] == "frontier");
        let summary = folder.out(&format!("{question} {flags}"));
        assert!(
            !summary.contains("most popular") && !summary.contains("; popularity"),
            "{summary}"
        );
    }
}

#[test]
fn an_order_that_keeps_the_limits_keeps_its_proof() {
    let folder = Folder::new();
    let question =
        "order examples/orders.csv --max-k 10 --catalog examples/catalog.csv --work-limit 1e8";
    let free = folder.json(question);
    let limited = folder.json(&format!(
        "{question} --limit 'count<=1 where department=Clothing'"
    ));
    assert_has(
        &limited,
        json!({ "objective": free["objective"], "bound": free["bound"] }),
    );
}

#[test]
fn blank_cells_that_a_limit_passes_over_get_a_note() {
    let folder = folder().with("blank.csv", &CATALOG.replace("whisky,spirit,3", "whisky,,"));
    for (limit, note) in [
        ("count>=1 per kind", "treats as one group"),
        ("count<=0 where volume>1", "does not count"),
    ] {
        let run = folder.run(&format!(
            "densest drinks.txt -k 5 --catalog blank.csv --limit '{limit}'"
        ));
        assert_contains(&run.err, "is blank for 1 item");
        assert_contains(&run.err, note);
    }
}

#[test]
fn changed_multipliers_are_rejected() {
    let folder = Folder::new();
    let input = "examples/orders.csv --catalog examples/catalog.csv";
    folder.out(&format!("densest {input} -k 40 --limit 'count>=15 where department=Clothing' --certificate proof.json"));
    assert_eq!(
        folder.json(&format!("verify {input} proof.json"))["status"],
        "optimal"
    );
    let certificate = folder.read_json("proof.json");
    let steps = certificate["proof"].as_array().unwrap();
    let place = steps.iter().enumerate().find_map(|(position, step)| {
        let name = ["close_limits", "fix_limits"]
            .into_iter()
            .find(|name| step.get(name).is_some())?;
        Some(format!("/proof/{position}/{name}/prices"))
    });
    let place = place.unwrap();
    for row in 0..2 {
        let mut changed = certificate.clone();
        changed.pointer_mut(&place).unwrap()[row] = json!(0);
        folder.write("changed.json", &changed.to_string());
        let run = folder.run(&format!("verify {input} changed.json"));
        assert!(run.out.starts_with("Rejected for its bound"), "{}", run.out);
    }
}

#[test]
fn a_bad_limit_is_refused_with_its_place() {
    let folder = folder()
        .with(
            "blank.csv",
            &CATALOG.replace("whisky,spirit,3", "whisky,spirit,"),
        )
        .with("short.csv", &CATALOG.replace("whisky,spirit,3\n", ""));
    for (flags, cause) in [
        (
            "--catalog catalog.csv --limit volum<=4",
            "no column \"volum\"; did you mean \"volume\"?",
        ),
        (
            "--catalog catalog.csv --limit 'count<=4 per knd'",
            "no column \"knd\"",
        ),
        (
            "--catalog catalog.csv --limit 'count<=4 where kind=spirits'",
            "no item passes its test; did you mean \"spirit\"?",
        ),
        (
            "--catalog catalog.csv --limit kind<=4",
            "catalog.csv:2: --limit \"kind<=4\": the kind \"spirit\" is not a number",
        ),
        (
            "--catalog blank.csv --limit volume<=4",
            "blank.csv:4: --limit \"volume<=4\": the volume of \"whisky\" is blank",
        ),
        (
            "--catalog short.csv --limit volume<=4",
            "\"whisky\" has no row here, so its volume is not known. Add its row. Or, to choose no such item",
        ),
        (
            "--limit volume<=4",
            "error: --limit \"volume<=4\": it names a column of a catalogue",
        ),
        (
            "--limit count<4",
            "error: --limit \"count<4\": it compares by",
        ),
        (
            "--catalog catalog.csv --limit 'count<=4 where kind!=spirits'",
            "no item has the value \"spirits\"; did you mean",
        ),
        (
            "--catalog catalog.csv --limit 'count<=4 where kind!=fruit and volume>1'",
            "several tests",
        ),
        ("--max-changes 1", "--max-changes needs --current"),
        (
            "--include gin, --exclude gin,",
            "\"gin\" is both included and excluded",
        ),
        ("--include umbrella,", "there is no vertex \"umbrella\""),
    ] {
        folder.refuses(&format!("densest drinks.txt -k 4 {flags}"), &[cause]);
    }
    // A blank outside the limit's test does not count.
    folder.out("densest drinks.txt -k 4 --catalog blank.csv --limit 'volume<=2 where kind=mixer'");
}

#[test]
fn what_cannot_keep_limits_says_so_by_name() {
    let folder = folder().with("reads.bed", "chr1\t0\t5\n");
    for (question, cause) in [
        (
            "min-expansion drinks.txt --limit count<=2",
            "min-expansion cannot be used with limits",
        ),
        ("order drinks.txt --limit count>=2", "a minimum"),
        (
            "min-union drinks.txt -p 3 --algorithm sqrt-m --limit count<=2",
            "sqrt-m cannot be used with limits",
        ),
        (
            "densest reads.bed -k 3 --limit count<=2",
            "--limit does not apply to intervals",
        ),
    ] {
        folder.refuses(question, &[cause]);
    }
}

#[test]
fn a_page_explains_the_worth_of_a_limit_only_where_it_shows_one() {
    let folder = Folder::new();
    let question = "densest examples/recipes.csv -k 6 --limit count<=4 -o page.html";
    for (flag, has_worths) in [("", true), (" --robust", false)] {
        folder.out(&format!("{question}{flag}"));
        let page = folder.read("page.html");
        assert_eq!(page.contains("from 1 more"), has_worths);
        assert_eq!(page.contains("The last column estimates"), has_worths);
    }
}

#[test]
fn the_remedy_for_an_item_without_a_row_keeps_it_out() {
    let folder = Folder::new()
        .with("sets.txt", "a\nb\nb\n")
        .with("catalog.csv", "item,size\na,1\n");
    let question = "densest sets.txt --format lists -k 1 --catalog catalog.csv";
    let limits = ["size<=4 where \"size\">=0", "count=0 where \"size\"="];
    folder.refuses(
        &format!("{question} --limit size<=4"),
        &["where \"size\">=0", limits[1]],
    );
    let mut command = folder.command(question);
    command.args(["--json", "--limit", limits[0], "--limit", limits[1]]);
    let result = crate::support::Run::from(command.output().unwrap()).json();
    assert_eq!(result["vertices"], json!(["a"]));
}
