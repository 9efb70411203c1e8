//! Tables as other trades and their programs lay them out.

use hyperdense_io::{Input, ReadOptions, Source, read};

use crate::support::{assert_mentions, graph, input, notes, refusal, shown, side};

#[test]
fn each_layout_is_read_as_its_writer_meant() {
    for (call, text, expected) in [
        (
            "a",
            "order,sku\n-----,---\n7,gin\n\n(1 rows affected)\n",
            "pairs: 7=gin",
        ),
        (
            "a",
            "| order | sku |\n|:---|---:|\n| 7 | gin |\n",
            "pairs: 7=gin",
        ),
        (
            "a",
            "[[\"order\", \"sku\"], [7, \"gin\"], [7, \"rum\"]]",
            "pairs: 7=gin+rum",
        ),
        (
            "a",
            "{\"columns\": [{\"name\": \"order\"}, {\"name\": \"sku\"}], \"rows\": [[7, \"gin\"]]}",
            "pairs: 7=gin",
        ),
        (
            "a",
            "id,Saw,Drill\n7,Saw,\n8,Saw,Drill\n",
            "matrix: 7=Saw | 8=Drill+Saw",
        ),
        (
            "a",
            "saw drill vice\n7 TRUE FALSE FALSE\n8 TRUE TRUE TRUE\n",
            "matrix: 7=saw | 8=drill+saw+vice",
        ),
        (
            "a",
            "order,sku,qty\n7,1,1\n7,2,1\n8,3,1\n8,4,2\n9,5,1\n9,6,1\n",
            "pairs: 7=1+2 | 8=3+4 | 9=5+6",
        ),
        ("a", "{2}\n{2, 7}\n", "wide: 2 | 2+7"),
        (
            "a",
            "order$sku$dose\n7$gin$1, daily\n7$dry rum$2\n",
            "pairs: 7=dry rum+gin",
        ),
        (
            "a",
            "#track\tstart\tend\n7\t100\t130\n",
            "intervals: 7[100 130)",
        ),
        ("a", "# order,item\n7,1\n7,2\n", "pairs: 7=1+2"),
        ("a", "# from to\n7 1\n7 2\n", "graph: 1+7 | 2+7"),
        (
            "a",
            ",basket\n7,fig,oat\n8,oat,yam\n",
            "lists: 7=fig+oat | 8=oat+yam",
        ),
        (
            "a.gmt",
            "wing\tof the wing\tvex\ttorb\ntail\t\tvex\n",
            "lists: wing=torb+vex | tail=vex",
        ),
        (
            "a",
            "wing\thttp://a\tvex\ttorb\ntail\tna\tvex\n",
            "lists: wing=torb+vex | tail=vex",
        ),
        (
            "a",
            "1.00e+00 0.00e+00 1.00e+00\n0.00e+00 1.00e+00 0.00e+00\n",
            "matrix: 1+3 | 2",
        ),
        (
            "a",
            "id,saw,drill\n7,Checked,Unchecked\n8,NOT_SELECTED,ja\n",
            "matrix: 7=saw | 8=drill",
        ),
        (
            "a",
            "order,Item 1 SKU,Item 1 Qty,Item 2 SKU,Item 2 Qty\n7,gin,2,rum,3\n8,rum,5,,\n",
            "wide: gin+rum | rum",
        ),
        (
            "a",
            "order,Item,Qty,Item,Qty\n7,gin,2,rum,3\n8,rum,5,,\n",
            "wide: gin+rum | rum",
        ),
        (
            "a --vertex 2-3 --header",
            "drink,base,mixer\nfizz,gin,soda\nneat,gin,\n",
            "wide: gin+soda | gin",
        ),
        ("a", "1 2 -1 3 -1 -2\n3 -1 -2\n", "spmf: 1+2+3 | 3"),
        (
            "a",
            "{\"columns\": [\"order\", \"sku\"], \"index\": [0, 1], \"data\": [[7.0, \"gin\"], [7, \"rum\"]]}",
            "pairs: 7=gin+rum",
        ),
        (
            "a --vertex needs",
            "{\"v\": 1, \"parts\": [{\"name\": \"elm\"}], \"links\": [{\"name\": \"oak\", \"needs\": [\"elm\"]}]}",
            "json: oak=elm",
        ),
        (
            "a --edge order --vertex sku",
            "order\tname\tsku\n7\t\"Snug sock\tSOC\n8\tPeg 3\"\tPEG\n",
            "pairs: 7=SOC | 8=PEG",
        ),
        (
            "a --edge order --vertex sku --where type=Order",
            "type,order,sku\nOrder,7,gin\nFee,,ice\nFee,,ice\nOrder,7,rum\n",
            "pairs: 7=gin+rum",
        ),
        (
            "a --edge Num --vertex 1",
            ",Num,Qty\ngin,,\n,7,1\n,8,1\nTotal for gin,,2\nrum,,\n,7,1\n",
            "pairs: 7=gin+rum | 8=gin",
        ),
        (
            "a --weight-column total",
            "order,sku,total\n7,,23\n7,gin,\n7,rum,\n8,gin,16\n",
            "pairs: 7=gin+rum*23 | 8=gin*16",
        ),
        (
            "a --weight-column total",
            "order,sku,total\n7,gin,\n7,rum,\n7,,23\n8,gin,\n8,,16\n",
            "pairs: 7=gin+rum*23 | 8=gin*16",
        ),
    ] {
        assert_eq!(shown(&input(call, text)), expected, "{text}");
    }
}

#[test]
fn arff_is_the_table_that_it_declares() {
    let top = "% a remark\n@RELATION shop\n@attribute oat {f, t}\n@attribute 'dry fig' {f,t}\n@attribute rye numeric\n@data\n";
    assert_eq!(
        shown(&input("a", format!("{top}t, ?, 1\n{{1 t}}\n"))),
        "matrix: oat+rye | dry fig"
    );
    assert_mentions(
        refusal("a", format!("{top}t,t,1\nt,t\n")),
        "a:8: the row has 2 values for 3 attributes",
    );
    assert_mentions(
        refusal("a", format!("{top}{{3 t}}\n")),
        "a:7: the values of the row are not those",
    );
    assert_mentions(
        refusal("a --format matrix", format!("{top}t,t,1\n\nt,t,-1\n")),
        "a:9: the entry \"-1\" is negative",
    );
}

#[test]
fn a_stray_quote_is_text_wherever_the_blocks_are_cut() {
    let row = |order: usize| {
        format!(
            "{order}\t{}\ts{order}\n",
            ["\"Snug sock", "Kettle", "Peg 3\""][order % 3]
        )
    };
    let text = "order\tname\tsku\n".to_owned() + &String::from_iter((0..60_000).map(row));
    assert_eq!(
        graph(&input("a --edge order --vertex sku", text)).vertex_count(),
        60_000
    );
}

#[test]
fn what_may_be_misread_gets_a_note() {
    let totals = |last: &str| {
        format!("order,sku,{last}\n1,gin,2\n1,rum,3\n1,all,5\n2,gin,2\n2,ice,4\n2,all,6\n")
    };
    let repeated = "order,sku,line_value\n1,gin,5\n1,rum,5\n2,gin,6\n2,ice,6\n3,gin,7\n3,tea,7\n4,ice,8\n4,rum,8\n";
    for (call, text, note) in [
        (
            "a --weight-column amount",
            totals("amount").as_str(),
            "a:4: the row \"all\" has the total",
        ),
        (
            "a --weight-column line_value",
            repeated,
            "--weight-by first",
        ),
        (
            "a",
            "order,sku\na,a\na,gin\nb,b\nb,gin\nc,c\nc,rum\n",
            "a:2: \"a\" is a vertex of the hyperedge with its own name",
        ),
        (
            "a --edge order --vertex sku",
            "order,name,sku\n7,\"Snug sock,SOC\n8,Peg 3\",PEG\n9,Pot,POT\n",
            "a:2: a quote opens here",
        ),
        (
            "a --format lists",
            "Crepes: flour, egg\nCustard: egg, milk\n",
            "looks like a label",
        ),
        (
            "a",
            "saw,clamp (bar, spring)\nsaw\n",
            "a separator within brackets",
        ),
        (
            "a",
            "panel,gene\nheart,VEX\nheart,2-Sep\nlung,TORB\n",
            "a:3: \"2-Sep\" looks like a name that a spreadsheet",
        ),
        (
            "a",
            "order,sku\n7,0\n7,911022001\n8,511022001\n",
            "\"0\" as a vertex",
        ),
        ("a", "order,sku\n7,0091102\n8,91102\n", "dropped the zeros"),
        (
            "a",
            "Crepes -> flour, egg\nCustard -> egg, milk\n",
            "looks like a label",
        ),
        (
            "a",
            "order,sku\n7,\"Mug\nWool sock\"\n8,Mug\n9,Wool sock\n10,\"Wool sock\nMug\"\n",
            "line breaks",
        ),
        (
            "a",
            "order,sku\n7,00000000\n7,00911022\n8,51102200\n",
            "looks like a missing value",
        ),
        (
            "a",
            "panel,gene\nheart,VEX\nheart,44806\nlung,TORB\n",
            "turned into a date",
        ),
        (
            "a",
            "[{\"tags\": [1], \"parts\": {\"a\": 1}}, {\"tags\": [2], \"parts\": {\"b\": 1}}]",
            "--vertex 'parts.*'",
        ),
        ("a", "order,sku\n7,System.Object[]\n", "in place of a list"),
        ("a", "order,sku\n7,crÃ¨me\n", "wrong encoding"),
        (
            "a --edge order --vertex sku",
            "order,sku\n7,701 702\n8,701\n9,703 702\n10,702\n",
            "--split ' '",
        ),
        ("a", "gin,lemon or lime\nlime\n", "--any-of ' or '"),
        ("a", "elm==2.0,ash\nelm\n", "only in a version"),
        (
            "a",
            "1 11\n1 12\n2 11\n2 13\n3 12\n3 14\n4 11\n4 14\n",
            "--edge 1 --vertex 2",
        ),
    ] {
        assert_mentions(notes(&input(call, text)), note);
    }
}

#[test]
fn a_file_for_hygra_is_refused_by_name() {
    assert_mentions(refusal("a", "AdjacencyHypergraph\n4\n7\n"), "Hygra");
}

#[test]
fn names_that_only_resemble_a_fault_get_no_note() {
    for text in [
        "order,sku\n7,\"Mug, blue\"\n7,Cap (red)\n8,Salt or pepper mill\n8,7 Up\n",
        "order,sku,address\n7,gin,\"Flat 2\nMill Road\"\n8,rum,Ashby\n",
        "order,sku\n7,size=1\n7,size=2\n8,ann@9.org\n8,10-11-12\n",
        "0 1 2\n2 3\n3\n",
        "order,sku\n7,1 litre milk\n7,2 litre milk\n",
        "Ash: Live\nElm: Live\nAsh: Live\n,\n",
    ] {
        assert_eq!(notes(&input("a", text)), "", "{text}");
    }
}

/// Two orders, of tea and of chai, read with some options changed.
fn read_teas(change: impl FnOnce(&mut ReadOptions)) -> Input {
    let mut options = ReadOptions::default();
    change(&mut options);
    read(&Source::bytes("a", "order,item\n7,tea\n8,chai\n"), &options).unwrap()
}

#[test]
fn the_columns_of_a_rule_may_come_in_any_order() {
    for text in [
        "tea,chai\n",
        "item,substitute,quantity\ntea,chai,2\n",
        "Substitute,Item\nchai,tea\n",
        "substitute for,item\ntea,chai\n",
        "item,substitute for\nchai,tea\n",
        "item,substituted by\ntea,chai\n",
    ] {
        let input = read_teas(|options| options.substitutes = side(text));
        assert_eq!(
            graph(&input).rules().unwrap().substitutes,
            [(0, 1)],
            "{text}"
        );
    }
    let input =
        read_teas(|options| options.prerequisites = side("prerequisite,course\nchai,tea\n"));
    assert_eq!(graph(&input).rules().unwrap().prerequisites, [(0, 1)]);
    let input = read_teas(|options| options.aliases = side("new name,old name\ntea,chai\n"));
    assert_eq!(shown(&input), "pairs: 7=tea | 8=tea");
}

#[test]
fn groups_that_differ_by_case_are_two_unless_case_is_ignored() {
    let groups = "Drinks,tea\ndrinks,chai\n";
    assert_mentions(
        notes(&read_teas(|options| options.groups = side(groups))),
        "differ only by case, and are two groups",
    );
    let input = read_teas(|options| {
        options.groups = side(groups);
        options.ignore_case = true;
        options.group_budgets = vec![("DRINKS".into(), 1.into())];
    });
    assert_eq!(input.groups, [("Drinks".to_owned(), vec![0, 1])]);
}
