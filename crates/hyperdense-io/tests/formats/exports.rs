//! Tables as shops and other programs export them.

use crate::support::{assert_mentions, input, notes, refusal, shown};

const SHOP: &str = "order,status,day,sku,quantity,price\n\
    7,paid,2025-03-02,gin,2,10\n,,,rum,1,5\n8,void,2025-03-03,gin,1,10\n,,,ice,1,1\n9,paid,2025-03-01,tea,3,2\n";

#[test]
fn rows_are_continued_filtered_weighed_and_ordered() {
    for (flags, expected) in [
        ("", "7=gin+rum | 8=gin+ice | 9=tea"),
        ("--no-fill-down", "7=gin | 8=gin | 9=tea"),
        ("--where status=paid", "7=gin+rum | 9=tea"),
        ("--where quantity>1", "7=gin | 9=tea"),
        ("--where day>=2025-03-02 --where sku!=ice", "7=gin+rum | 8=gin"),
        ("--drop-edges sku=ice", "7=gin+rum | 9=tea"),
        ("--weight-column price --quantity-column quantity", "7=gin+rum*25 | 8=gin+ice*11 | 9=tea*6"),
        ("--weight-column price --weight-by first", "7=gin+rum*10 | 8=gin+ice*10 | 9=tea*2"),
        ("--time-column day", "9=tea | 7=gin+rum | 8=gin+ice"),
    ] {
        assert_eq!(shown(&input(&format!("a --edge order --vertex sku {flags}"), SHOP)), format!("pairs: {expected}"));
    }
    assert_mentions(notes(&input("a --edge order --vertex sku", SHOP)), "--no-fill-down");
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
        ("a", "order,items\n1,\"['gin', 'rum']\"\n2,['tea']\n", "wide: gin+rum | tea"),
        ("a --tokens words", "Hola, amigo.\n¿Qué tal?\n", "lists: Hola+amigo | Qué+tal"),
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
fn what_cannot_be_read_is_named() {
    for (call, text, cause) in [
        ("a", "SQLite format 3\0\x10\0", "SQLite database"),
        ("a.yaml", "fizz:\n  - gin\n", "this is YAML"),
        ("a", "graph [\n  node [ id 1 ]\n]\n", "GML"),
        ("a", "*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("a --edge order --vertex sku --where quantity", SHOP, "takes a test such as"),
        ("a --edge order --vertex sku --where day>soon", SHOP, "write it as 2024-01-31"),
    ] {
        assert_mentions(refusal(call, text), cause);
    }
}
