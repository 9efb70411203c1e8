//! Detection reads what is plain, and stops with the flags where it is not.

use std::collections::BTreeSet;

use crate::support::{assert_mentions, input, refusal, shown};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[test]
fn plain_files_need_no_flags() {
    for (text, expected) in [
        ("Item,Order ID\ngin,7\nrum,7\n", "pairs: 7=gin+rum"),
        (
            "Date,Invoice,SKU,Qty\n2024-01-02,7,gin,1\n2024-01-02,7,rum,2\n",
            "pairs: 7=gin+rum",
        ),
        ("program,call\nls,0\nls,3\ncat,0\n", "pairs: ls=0+3 | cat=0"),
        (",order,item\n0,a,gin\n1,a,rum\n", "pairs: a=gin+rum"),
        (
            "Name,Lineitem sku\n#1001,gin\n#1001,rum\n#1002,gin\n",
            "pairs: #1001=gin+rum | #1002=gin",
        ),
        ("order,item\n", "pairs: "),
        (
            "gin,rum,tea\nice,7,rye\nale\n",
            "lists: gin+rum+tea | 7+ice+rye | ale",
        ),
        (
            "order,extra,item\n1,\"[\"\"a\"\",\"\"b\"\"]\",gin\n",
            "pairs: gin",
        ),
        (
            "edge,vertex,weight\na,gin,2\na,rum,2\n",
            "pairs: a=gin+rum*2",
        ),
        (
            "basket,items\na,gin,rum\nb,gin\nc,rum,lime,gin\n",
            "lists: a=gin+rum | b=gin | c=gin+lime+rum",
        ),
        (
            "item1,item2,item3\nitem2,item4\n",
            "lists: item1+item2+item3 | item2+item4",
        ),
        (
            "#rust #go\n#go #c #rust\n",
            "lists: #go+#rust | #c+#go+#rust",
        ),
        ("#ids\n1 2 3\n%more\n3 4\n", "lists: 1+2+3 | 3+4"),
        ("Baskets of May\n1 2 3\n3 4\n4\n", "lists: 1+2+3 | 3+4 | 4"),
        ("[1] gin,rum\nrum\n", "lists: [1] gin+rum | rum"),
        (
            "12\" pizza,\"Big\" cola,\"a \"\"b\"\", c\"\n12\" pizza\n",
            "lists: \"Big\" cola+12\" pizza+a \"b\", c | 12\" pizza",
        ),
        (",0,1\n0,gin,rum\n1,gin,\n", "wide: 0=gin+rum | 1=gin"),
        (
            "id,101,102,103\na,1,0,1\nb,0,1,0\n",
            "matrix: a=101+103 | b=102",
        ),
        ("gin,rum\nTRUE,false\nTrue,TRUE\n", "matrix: gin | gin+rum"),
        ("node_1,node_2\n0,1\n1,2\n", "graph: 0+1 | 1+2"),
        ("1\t2\n2 3\n3\t1\n", "graph: 1+2 | 2+3 | 1+3"),
        ("4 3\n0 1\n1 2\n2 3\n", "graph: 0+1 | 1+2 | 2+3"),
        ("3 3 2\n1 2\n2 3\n", "lists: 2+3 | 1+2 | 2+3"),
        ("1 2\n2 3\n1 2 3\n", "lists: 1+2 | 2+3 | 1+2+3"),
        ("chrom,start,end\nchr1,5,9\n", "intervals: chr1[5 9)"),
        (
            "09:00,10:30\n10:00,11:00\n",
            "intervals: [32400 37800) | [36000 39600)",
        ),
    ] {
        assert_eq!(shown(&input("a", text)), expected, "{text:?}");
    }
}

#[test]
fn what_the_first_lines_hide_is_seen_in_the_rest() {
    let pairs = lines(3000, |number| {
        format!("{} {}", number % 50, 50 + number % 61)
    });
    assert!(shown(&input("a", &pairs)).starts_with("graph"));
    assert!(shown(&input("a", format!("{pairs}1 2 3\n"))).starts_with("lists"));
    let from_one = pairs.replace("\n0 ", "\n1 ").replacen("0 ", "1 ", 1);
    assert!(shown(&input("a", format!("3000 200\n{from_one}"))).starts_with("hmetis"));
}

#[test]
fn doubt_stops_with_flags_that_each_give_a_reading_of_their_own() {
    let named_recipes = lines(12, |number| {
        format!(
            "{}ade,gin,{}",
            ["lemon", "lime"][number % 2].repeat(number + 1),
            ["rum", "ice,rum"][number % 2]
        )
    });
    for (text, flags) in [
        (
            "alpha,beta,gamma\ngin,rum,ice\nrum,gin,ice\n",
            &["--no-header"][..],
        ),
        (
            "start,end\n01/02/2024,03/04/2024\n",
            &["--day-first", "--month-first"],
        ),
        (
            "start;end\n1,234;2,345\n",
            &["--decimal-point", "--decimal-comma"],
        ),
        (
            "invoice,sku,description\n1,g,gin\n1,r,rum\n",
            &[
                "--edge invoice --vertex sku",
                "--edge invoice --vertex description",
            ],
        ),
        (
            "ticket,date,item\n7,2024-01-01,gin\n7,2024-02-01,rum\n",
            &[
                "--edge ticket --vertex item",
                "--edge ticket,date --vertex item",
            ],
        ),
        (
            "drink,base1,base2,dose1,dose2\nfizz,gin,soda,1,2\n",
            &["--vertex 'base*'", "--vertex 'dose*'"],
        ),
        (
            "7,gin\n7,rum\n8,gin\n9,ice\n",
            &["--edge 1 --vertex 2", "--format graph", "--format lists"],
        ),
        (
            "1 2 0.5\n2 3 0.25\n",
            &[
                "--format graph",
                "--format graph --weight-column 3",
                "--format lists",
            ],
        ),
        (
            "gin,rum\nrum,ice\ngin,rum\n",
            &["--format graph", "--format lists"],
        ),
        ("2 3\n1 2\n1 2 3\n", &["--format hmetis", "--format lists"]),
        (
            "gin;rum,ice\ngin;rum;tea,ice,soda\ngin;ice;rum;tea,soda,rum,x\n",
            &["--separator semicolon", "--separator comma"],
        ),
        (
            "May baskets\n\ngin,rum\ngin\nrum,ice,gin\n",
            &["--skip-rows 2", "--skip-rows 0"],
        ),
        (
            "[{\"tags\": [\"a\"], \"parts\": [\"b\"]}]",
            &["--vertex parts", "--vertex tags"],
        ),
        (&named_recipes, &["--edge 1", "--format lists"]),
    ] {
        let error = refusal("a", text);
        let offered: Vec<&str> = error
            .choices()
            .iter()
            .map(|(flags, _)| flags.as_str())
            .collect();
        assert!(flags.iter().all(|flags| offered.contains(flags)), "{error}");
        let readings: BTreeSet<String> = flags
            .iter()
            .map(|flags| shown(&input(&format!("a {flags}"), text)))
            .collect();
        assert_eq!(readings.len(), flags.len(), "{readings:?}");
    }
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    let table = "Order,Product\n1,gin\n";
    assert_mentions(
        refusal("a --edge order --vertex prodcut", table),
        "no column \"prodcut\"; did you mean \"Product\"?",
    );
    assert_mentions(
        refusal("a --vertex nothing", table),
        "the columns are \"Order\", \"Product\"",
    );
    assert_mentions(
        refusal("a --vertex 3", table),
        "positions count from 1 to 2",
    );
    assert_mentions(
        refusal("a --vertex itmes", "[{\"items\": [1]}]"),
        "did you mean \"items\"?",
    );
    assert_mentions(
        "hmetsi".parse::<hyperdense_io::Format>().unwrap_err(),
        "did you mean \"hmetis\"?",
    );
}
