//! Tables as shops and other programs export them.

use hyperdense_io::{Source, read};

use crate::support::{assert_mentions, input, notes, options, refusal, shown};

const SHOP: &str = "order,status,day,sku,quantity,price\n\
    7,paid,2025-03-02,gin,2,10\n,,,rum,1,5\n8,void,2025-03-03,gin,1,10\n,,,ice,1,1\n9,paid,2025-03-01,tea,3,2\n";

#[test]
fn rows_are_continued_filtered_weighed_and_ordered() {
    for (flags, expected) in [
        ("", "7=gin+rum | 8=gin+ice | 9=tea"),
        ("--no-fill-down", "7=gin | 8=gin | 9=tea"),
        ("--where status=paid", "7=gin+rum | 9=tea"),
        ("--where quantity>1", "7=gin | 9=tea"),
        (
            "--where day>=2025-03-02 --where sku!=ice",
            "7=gin+rum | 8=gin",
        ),
        ("--drop-edges sku=ice", "7=gin+rum | 9=tea"),
        (
            "--weight-column price --quantity-column quantity",
            "7=gin+rum*25 | 8=gin+ice*11 | 9=tea*6",
        ),
        (
            "--weight-column price --weight-by first",
            "7=gin+rum*10 | 8=gin+ice*10 | 9=tea*2",
        ),
        ("--time-column day", "9=tea | 7=gin+rum | 8=gin+ice"),
    ] {
        assert_eq!(
            shown(&input(
                &format!("a --edge order --vertex sku {flags}"),
                SHOP
            )),
            format!("pairs: {expected}")
        );
    }
    assert_mentions(
        notes(&input("a --edge order --vertex sku", SHOP)),
        "--no-fill-down",
    );
}

#[test]
fn cells_and_columns_mean_what_people_meant() {
    for (call, text, expected) in [
        (
            "a --weight-column value",
            "order,item,value\n1,gin,5\n1,gin,-2\n2,rum,0.30000000000000004\n",
            "pairs: gin*3 | rum*0.3",
        ),
        (
            "a --format pairs --edge order --vertex item,size",
            "order,item,size\n1,cap,S\n1,cap,L\n",
            "pairs: cap|L+cap|S",
        ),
        (
            "a",
            "order,items\n1,\"['gin', 'rum']\"\n2,['tea']\n",
            "wide: gin+rum | tea",
        ),
        (
            "a --tokens words",
            "Hola, amigo.\n¿Qué tal?\n",
            "lists: Hola+amigo | Qué+tal",
        ),
        (
            "a --vertex tools --split ,",
            "day,tools\n1,\"saw, clamp (bar, spring)\"\n",
            "wide: clamp (bar, spring)+saw",
        ),
        (
            "a --vertex line*",
            "order,line1,line2\n7,name:Mug|product_id:3|quantity:1,name:Cap|product_id:4|quantity:1\n8,name:Mug|product_id:3|quantity:2,\n",
            "wide: Cap+Mug | Mug",
        ),
        ("a --tokens characters", "你好。\n好\n", "lists: 你+好 | 好"),
        (
            "a --separator aligned --edge 1 --split ,",
            "Red Kite    gin,rum\nNewt        tea,gin\n",
            "wide: Red Kite=gin+rum | Newt=gin+tea",
        ),
    ] {
        assert_eq!(shown(&input(call, text)), expected, "{call}");
    }
}

#[test]
fn rows_join_the_right_hyperedge_wherever_they_stand() {
    let styles = "a --edge order --vertex style,size";
    let plain = "a --edge order --vertex sku";
    for (call, text, expected) in [
        (
            styles.into(),
            "order,style,size\n7,tee,S\n8,cap,M\n7,cap,S\n",
            "7=cap|S+tee|S | 8=cap|M",
        ),
        (
            styles.into(),
            "order,style,size\n7,tee,S\n,cap,S\n8,cap,M\n",
            "7=cap|S+tee|S | 8=cap|M",
        ),
        (
            "a --edge store,receipt --vertex sku --fill-down".into(),
            "store,receipt,sku\nN,1,gin\n,2,rum\n,,ice\nS,1,tea\n,2,gin\n",
            "N|1=gin | N|2=ice+rum | S|1=tea | S|2=gin",
        ),
        (
            format!("{plain} --where status=paid"),
            "order,status,sku\n7,paid,gin\n8,void,gin\n7,,rum\n8,,ice\n",
            "7=gin+rum",
        ),
        (
            format!("{plain} --weight-column total --where sku!=post"),
            "order,sku,total\n7,post,30\n7,gin,\n7,rum,\n8,gin,5\n",
            "7=gin+rum*30 | 8=gin*5",
        ),
        (
            format!("{plain} --weight-column amount --where sku!=fee"),
            "order,sku,amount\n7,gin,10\n7,rum,10\n8,gin,10\n8,fee,3\n",
            "7=gin+rum*20 | 8=gin*10",
        ),
        (
            format!("{plain} --where sku!=007"),
            "order,sku\n7,007\n8,7\n",
            "8=7",
        ),
        (
            format!("{plain} --drop-edges ok=FALSE"),
            "order,sku,ok\n7,gin,true\n8,rum,false\n",
            "7=gin",
        ),
        (
            format!("{plain} --where day<=2025-03-31"),
            "order,sku,day\n7,gin,2025-03-01T12:00+00:00\n8,rum,2025-04-01T00:30+01:00\n",
            "7=gin",
        ),
    ] {
        assert_eq!(
            shown(&input(&call, text)),
            format!("pairs: {expected}"),
            "{call}"
        );
    }
}

#[test]
fn a_row_that_is_all_blank_misses_every_column() {
    assert_eq!(
        shown(&input("a --format missing", "age,mass\n1,\n,\n1,2\n")),
        "missing: mass | age+mass | "
    );
}

#[test]
fn a_guess_that_changes_the_answer_names_its_remedy() {
    let filler = |row: fn(u32) -> String| (10..1500).map(row).collect::<String>();
    let sorted = format!(
        "order,style,size\n{}10,cap,M\n",
        filler(|order| format!("{order},tee,S\n"))
    );
    for (call, text, remedy) in [
        (
            "a --edge order --vertex style,size",
            sorted.as_str(),
            "--format pairs",
        ),
        (
            "a --edge order --vertex sku",
            "order,sku,amount\n7,gin,5\n7,Total,5\n",
            "sku!=Total",
        ),
        (
            "a --edge order --vertex sku --where status=paid",
            "order,sku,status\n7,gin,paid\n8,rum,Paid\n",
            "--ignore-case",
        ),
        (
            "a --edge store,receipt --vertex sku",
            "store,receipt,sku\nN,1,gin\n,2,rum\n",
            "--fill-down",
        ),
        (
            "a --edge order --vertex sku --where back!=yes",
            "order,sku,back\n7,gin,yes\n7,rum,\n8,tea,\n",
            "--no-fill-down",
        ),
    ] {
        assert_mentions(notes(&input(call, text)), remedy);
    }
    let late = format!(
        "order,sku,back\n7,gin,yes\n7,rum,\n{}8,tea,\n8,ice,yes\n",
        filler(|order| format!("{order},tea,\n"))
    );
    let call = "a --edge order --vertex sku --where back!=yes";
    assert_mentions(refusal(call, &late), "--no-fill-down");
    assert!(
        shown(&input(&format!("{call} --no-fill-down"), &late))
            .starts_with("pairs: 7=rum | 10=tea")
    );
    let amounts = "order;sku;amount\n7;gin;1.200,50\n8;rum;5\n";
    assert_mentions(
        refusal("a --edge order --vertex sku --where amount>1.000", amounts),
        "two ways",
    );
}

#[test]
fn each_file_is_filtered_and_weighed_whole_and_read_once() {
    let folder = tempfile::tempdir().unwrap();
    for (name, rows) in [
        ("a.csv", "gin,1\nrum,2\n"),
        ("b.csv", "gin,1\nice,0\n"),
        ("c.csv", "tea,4\n"),
    ] {
        std::fs::write(folder.path().join(name), format!("sku,qty\n{rows}")).unwrap();
    }
    let mut options = options("--vertex sku --drop-edges qty=0 --weight-column qty");
    options.each_file = true;
    let source = Source::several([folder.path(), &folder.path().join("a.csv")].map(Source::path));
    assert_eq!(
        shown(&read(&source, &options).unwrap()),
        "wide: a=gin+rum*3 | c=tea*4"
    );
}

#[test]
fn what_cannot_be_read_is_named() {
    for (call, text, cause) in [
        ("a", "SQLite format 3\0\x10\0", "SQLite database"),
        ("a.yaml", "fizz:\n  - gin\n", "this is YAML"),
        ("a", "graph [\n  node [ id 1 ]\n]\n", "GML"),
        ("a", "*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        (
            "a --edge order --vertex sku --where quantity",
            SHOP,
            "takes a test such as",
        ),
        (
            "a --edge order --vertex sku --where day>2025-03-01",
            "order,sku,day\n7,gin,45730\n",
            "with numbers",
        ),
        (
            "a --edge order --vertex sku --where day>soon",
            SHOP,
            "write it as 2024-01-31",
        ),
    ] {
        assert_mentions(refusal(call, text), cause);
    }
}
