//! Spans, the later gain, refits, backtests and parts.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains, assert_has};

const CHAIN: &str = "examples/chain.csv --weight-column value --time-column date";

struct Order {
    date: String,
    store: String,
    products: Vec<String>,
    value: f64,
}

fn orders(folder: &Folder) -> Vec<Order> {
    let mut orders = BTreeMap::new();
    for line in folder.read("examples/chain.csv").lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let order = orders.entry(cells[0].to_owned()).or_insert_with(|| Order {
            date: cells[1].into(),
            store: cells[2].into(),
            products: Vec::new(),
            value: 0.0,
        });
        order.products.push(cells[3].into());
        order.value += cells[4].parse::<f64>().unwrap();
    }
    orders.into_values().collect()
}

fn names(list: &Value) -> BTreeSet<String> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap().into())
        .collect()
}

fn assert_completes<'a>(
    list: &BTreeSet<String>,
    orders: impl Iterator<Item = &'a Order>,
    stated: &Value,
) {
    let is_whole = |order: &&Order| order.products.iter().all(|product| list.contains(product));
    let value: f64 = orders.filter(is_whole).map(|order| order.value).sum();
    assert!(
        (value - stated.as_f64().unwrap()).abs() < 1e-6,
        "{value} is not {stated}"
    );
}

fn assert_verifies(folder: &Folder, input: &str, result: &Value) -> Value {
    folder.write("result.json", &result.to_string());
    let verdict = folder.json(&format!("verify {input} result.json"));
    assert_eq!(verdict["valid"], true, "{verdict}");
    verdict
}

#[test]
fn a_span_is_held_out_and_its_gain_is_over_the_strongest_rival() {
    let folder = Folder::new();
    let mut result = folder.json(&format!("densest {CHAIN} -k 80 --holdout 8w"));
    let holdout = &result["holdout"];
    let list = names(&result["vertices"]);
    assert_eq!(holdout["from"], "2025-08-18");
    let orders = orders(&folder);
    let later = || {
        orders
            .iter()
            .filter(|order| order.date.as_str() >= "2025-08-18")
    };
    assert_completes(&list, later(), &holdout["weight"]);
    let lines = || later().flat_map(|order| &order.products);
    let filled = lines().filter(|product| list.contains(*product)).count();
    assert_has(
        &holdout["period"],
        json!({ "last": "2025-10-12", "lines": lines().count(), "filled": filled }),
    );

    let baselines = holdout["baselines"].as_object().unwrap().values();
    let strongest = baselines.filter_map(Value::as_f64).fold(0.0, f64::max);
    let [share, low, high] =
        ["share", "low", "high"].map(|key| holdout["gain"][key].as_f64().unwrap());
    assert_eq!(
        holdout["baselines"][holdout["gain"]["over"].as_str().unwrap()],
        strongest
    );
    let weight = holdout["weight"].as_f64().unwrap();
    assert!((share + 1.0 - weight / strongest).abs() < 1e-9);
    assert!(low < share && share < high);

    assert_verifies(&folder, CHAIN, &result);
    result["holdout"]["gain"]["low"] = json!(share);
    folder.write("forged.json", &result.to_string());
    folder.rejects(
        &format!("{CHAIN} forged.json"),
        "holdout.gain.low is stated as",
    );
}

#[test]
fn the_held_out_orders_cannot_change_the_list_or_the_trials() {
    let folder = Folder::new();
    let text = folder.read("examples/chain.csv");
    let earlier: Vec<&str> = text.lines().take(2000).collect();
    let ask = |later: &str, flags: &str| {
        let later: String = (0..200)
            .map(|order| format!("9{order:05},2025-12-01,Harbour,{later},900\n"))
            .collect();
        folder.write("log.csv", &format!("{}\n{later}", earlier.join("\n")));
        let input = "log.csv --weight-column value --time-column date";
        folder.json(&format!(
            "densest {input} -k 30 --robust --time-limit inf --fill --holdout-from 2025-12-01 {flags}"
        ))
    };
    for flags in ["", "--by store"] {
        let [one, other] = ["Socks", "Unicycle"].map(|later| ask(later, flags));
        assert_eq!(one["robust"], other["robust"]);
        let list =
            |result: &Value| result.pointer("/parts/Harbour").unwrap_or(result)["vertices"].clone();
        assert_eq!(list(&one), list(&other));
        assert_eq!(names(&list(&one)).len(), 30);
        assert!(one["robust"]["trials"].as_array().unwrap().len() > 5);
    }
}

#[test]
fn outputs_change_no_trial_and_a_lack_of_time_gets_a_note() {
    let folder = Folder::new();
    let question =
        format!("densest {CHAIN} -k 40 --robust --missing 1 --work-limit 3e7 --time-limit inf");
    let shown = folder.json(&format!("{question} --explain --report page.html"));
    assert_eq!(folder.json(&question)["robust"], shown["robust"]);
    let hurried = folder.json(&format!("densest {CHAIN} -k 40 --robust --work-limit 10"));
    assert!(
        hurried["notes"]
            .to_string()
            .contains("no time for some of its trials")
    );
}

#[test]
fn a_refit_keeps_the_test_and_chooses_on_all_orders() {
    let folder = Folder::new();
    let ask = |flags: &str| folder.json(&format!("densest {CHAIN} -k 40 --time-limit inf {flags}"));
    let refit = ask("--holdout 8w --refit");
    let test = ask("--holdout 8w");
    assert_eq!(refit["weight"], ask("")["weight"]);
    assert_has(
        &refit["holdout"],
        json!({ "refit": true, "vertices": test["vertices"], "gain": test["holdout"]["gain"] }),
    );
    assert_eq!(assert_verifies(&folder, CHAIN, &refit)["held_out"], 0);
    assert_eq!(
        ask("--holdout 8w --robust --refit")["robust"],
        ask("--holdout 8w --robust")["robust"]
    );
}

#[test]
fn each_period_of_a_backtest_moves_on_from_the_last_within_the_cap() {
    let folder = Folder::new();
    let flags =
        "--holdout 4w --backtest 3 --current examples/current-range.txt --max-changes 4 --robust";
    let result = folder.json(&format!("densest {CHAIN} -k 40 --time-limit inf {flags}"));
    let mut list: BTreeSet<String> = folder
        .read("examples/current-range.txt")
        .lines()
        .map(String::from)
        .collect();
    let orders = orders(&folder);
    let periods = result["backtest"].as_array().unwrap();
    let starts = ["2025-07-21", "2025-08-18", "2025-09-15", "2025-10-13"];
    assert_eq!(periods.len(), 3);
    for (period, dates) in periods.iter().zip(starts.windows(2)) {
        let added = names(&period["added"]);
        let kept = &list - &names(&period["removed"]);
        list = &kept | &added;
        assert_eq!(period["from"], dates[0]);
        assert!(added.len() <= 4);
        assert!(list.len() <= 40);
        let within = orders
            .iter()
            .filter(|order| (dates[0]..dates[1]).contains(&order.date.as_str()));
        assert_completes(&list, within, &period["weight"]);
    }
    let gain = &result["backtest_gain"];
    let total = |path: &str| {
        periods
            .iter()
            .map(|period| period.pointer(path).unwrap().as_f64().unwrap())
            .sum::<f64>()
    };
    let other = total(&format!("/baselines/{}", gain["over"].as_str().unwrap()));
    assert!((total("/weight") / other - 1.0 - gain["share"].as_f64().unwrap()).abs() < 1e-9);
}

#[test]
fn each_part_is_answered_as_if_it_had_been_read_alone() {
    let folder = Folder::new();
    let input = format!("{CHAIN} --catalog examples/catalog.csv");
    let question = "-k 12 --limit 'count<=3 per department' --have Socks --holdout-from 2025-08-18";
    let mut result = folder.json(&format!("densest {input} {question} --by store"));
    let orders = orders(&folder);
    for (store, part) in result["parts"].as_object().unwrap() {
        let alone = folder.json(&format!(
            "densest {input} {question} --where 'store={store}'"
        ));
        assert_has(
            part,
            json!({ "status": "optimal", "weight": alone["weight"], "baselines": alone["baselines"] }),
        );
        let later = orders
            .iter()
            .filter(|order| order.store == *store && order.date.as_str() >= "2025-08-18");
        let held = &names(&part["vertices"]) | &names(&part["have"]);
        assert_completes(&held, later, &part["holdout"]["weight"]);
    }
    assert_eq!(
        assert_verifies(&folder, &format!("{input} --by store"), &result)["parts"],
        6
    );
    result["parts"]["Campus"]["vertices"] = result["parts"]["Harbour"]["vertices"].clone();
    folder.write("forged.json", &result.to_string());
    folder.rejects(
        &format!("{input} --by store forged.json"),
        "in the part \"Campus\"",
    );
}

#[test]
fn stores_that_borrow_from_the_chain_do_better_later() {
    let folder = Folder::new();
    let ask = |flags: &str| {
        folder.json(&format!(
            "densest {CHAIN} -k 80 --by store --holdout 8w --time-limit inf {flags}"
        ))
    };
    let later = |result: &Value| result["holdout"]["weight"].as_f64().unwrap();
    let pooled = ask("--robust");
    let refit = ask("--robust --refit");
    assert!(later(&pooled) > 1.1 * later(&ask("")));
    assert!(pooled["robust"]["pool"].as_f64() > Some(0.0));
    assert_eq!(later(&refit), later(&pooled));
    assert_eq!(refit["robust"], pooled["robust"]);
    assert_verifies(&folder, &format!("{CHAIN} --by store"), &refit);
}

#[test]
fn a_part_may_be_new_or_closed() {
    let lines = "order,day,store,item\n1,1,old,tea\n2,2,old,tea\n3,3,old,tea\n4,9,new,tea\n";
    let folder = Folder::new().with("log.csv", lines);
    let input = "log.csv --edge order --vertex item --time-column day --by store";
    let result = folder.json(&format!("densest {input} -k 1 --holdout 2 --robust"));
    assert_has(
        &result["parts"]["new"],
        json!({ "vertices": ["tea"], "weight": 0 }),
    );
    assert_has(&result["holdout"], json!({ "from": "8", "weight": 1 }));
    assert_eq!(
        folder.out(&format!("min-union {input} -p 1 --csv")),
        "part,vertex,cost\nnew,tea,1\nold,tea,1\n"
    );
}

#[test]
fn where_may_test_the_catalogue() {
    let folder = Folder::new()
        .with(
            "log.csv",
            "order,sku,value\n1,fuel,50\n1,gum,1\n2,fuel,40\n3,unlisted,2\n",
        )
        .with(
            "catalog.csv",
            "sku,department,volume\nfuel,FUEL,9\ngum,FOOD,1\n",
        );
    let info = "info log.csv --edge order --vertex sku --weight-column value --catalog catalog.csv";
    assert_has(
        &folder.json(&format!("{info} --where department!=FUEL")),
        json!({ "edges": 2, "total_weight": 3 }),
    );
    assert_has(
        &folder.json(&format!("{info} --where 'volume>1'")),
        json!({ "edges": 2, "total_weight": 90 }),
    );
    assert_has(
        &folder.json(&format!("{info} --drop-edges department=FOOD")),
        json!({ "edges": 2, "total_weight": 42 }),
    );
    // No limit brings back what a test has left out.
    let limited = folder.json(&format!(
        "{} -k 3 --where department!=FUEL --fill --limit 'count>=1'",
        info.replace("info", "densest")
    ));
    assert_eq!(limited["vertices"], json!(["gum", "unlisted"]));
    folder.refuses(
        &format!("{info} --where colour=red"),
        &["colour", "the catalogue has no such column"],
    );
}

#[test]
fn an_untested_gain_and_a_dominant_item_are_pointed_out() {
    let others: String = (1..=30)
        .map(|number| format!("{number},item {number},1\n"))
        .collect();
    let folder = Folder::new().with(
        "log.csv",
        &format!("order,sku,value\n0,fuel,30\n0,gum,0\n{others}"),
    );
    let question = "densest log.csv --edge order --vertex sku --weight-column value -k 22";
    assert_eq!(folder.json(question)["concentration"]["share"], 0.6);
    let summary = folder.out(question);
    assert_contains(&summary, "60% of the result comes from orders with");
    assert_contains(&summary, "Untested");
    assert!(
        !folder
            .out(&format!("{question} --holdout 20%"))
            .contains("Untested")
    );
}

#[test]
fn what_cannot_be_planned_is_refused_with_its_cause() {
    let folder = Folder::new()
        .with("two.csv", "order,store,item\n1,a,tea\n1,b,jam\n")
        .with("none.csv", "order,store,item\n1,a,tea\n2,,jam\n");
    let by_store = "--edge order --vertex item -k 1 --by store";
    folder.refuses(
        &format!("densest two.csv {by_store}"),
        &["two.csv:3", "--edge store,order"],
    );
    folder.refuses(
        &format!("densest none.csv {by_store}"),
        &["no row of \"2\" has a value"],
    );
    folder.refuses(
        "densest examples/chain.csv -k 5 --holdout 20",
        &["--time-column", "20%"],
    );
    folder.write("stock.csv", "store,product\nCampus,Socks\n");
    for (flags, cause) in [
        (
            "--by store --current stock.csv",
            "holds for every part alike",
        ),
        ("--refit", "needs --holdout"),
        ("--backtest 2", "length of a period"),
        ("--holdout 8w --backtest 5", "leave nothing to choose on"),
        ("--holdout 2y", "leaves nothing to choose on"),
        (
            "--holdout 8w --certificate proof.json",
            "cannot be used with",
        ),
    ] {
        folder.refuses(&format!("densest {CHAIN} -k 5 {flags}"), &[cause]);
    }
}

#[test]
fn a_refit_says_if_its_test_had_no_answer() {
    let folder = Folder::new();
    let question = format!("min-union {CHAIN} --holdout 8w --refit");
    let notes = |flags: &str| folder.json(&format!("{question} {flags}"))["notes"].to_string();
    assert_contains(&notes("-p 180000"), "nothing was tested");
    assert_contains(
        &notes("-p 7000 --by store --work-limit 1e6"),
        "of the parts",
    );
}

#[test]
fn parts_that_answer_another_question_are_rejected() {
    let folder = Folder::new();
    let mut result = folder.json(&format!("densest {CHAIN} -k 3 --by store"));
    result["budget"] = json!(2);
    folder.write("forged.json", &result.to_string());
    folder.rejects(
        &format!("{CHAIN} --by store forged.json"),
        "another question",
    );
}
