//! Order lines are found among decoys from the data alone, and a given reading is checked by the same scores.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::{assert_mentions, input, notes, refusal, shown, try_read};

struct Dice(TestRng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(
            RngAlgorithm::ChaCha,
            &seed.to_le_bytes().repeat(4),
        ))
    }

    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    /// Low numbers are the likeliest, as best sellers are.
    fn skewed(&mut self, end: usize) -> usize {
        let limit = 1 + self.below(end);
        self.below(limit)
    }

    fn shuffle<Item>(&mut self, items: &mut [Item]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// An id in one of the usual styles. Those of the last style are in no order.
    fn id(style: usize, number: usize) -> String {
        match style {
            0 => (1001 + number).to_string(),
            1 => format!("K-{:05}", 70 + 3 * number),
            _ => format!("x{:08x}", (number as u32 + 1).wrapping_mul(0x9e37_79b9)),
        }
    }
}

struct OrderLine {
    order: usize,
    place: usize,
    customer: usize,
    item: usize,
    quantity: usize,
    discount: usize,
}

fn lines(dice: &mut Dice) -> Vec<OrderLine> {
    let orders = 15 + dice.below(400);
    let customers = 3 + dice.below(orders);
    let items = 10 + dice.below(2 * orders);
    let longest = 3 + dice.below(8);
    let mut lines: Vec<OrderLine> = Vec::new();
    for order in 0..orders {
        let customer = dice.skewed(customers);
        let mut basket: Vec<usize> = (0..=dice.skewed(longest))
            .map(|_| dice.skewed(items))
            .collect();
        basket.dedup();
        for (place, item) in basket.into_iter().enumerate() {
            lines.push(OrderLine {
                order,
                place,
                customer,
                item,
                quantity: 1 + dice.skewed(4),
                discount: dice.below(300),
            });
        }
    }
    // Most exports come in the order of their orders.
    match dice.below(10) {
        0 => lines.sort_by_key(|line| line.customer),
        1 => lines.reverse(),
        2 => dice.shuffle(&mut lines),
        _ => {}
    }
    lines
}

/// Each decoy's cell in a line, given the number of its row.
const DECOYS: [fn(&OrderLine, usize) -> String; 15] = [
    |line, _| format!("C{}", line.customer),
    |line, _| format!("{} Mill Road", line.customer),
    |line, _| {
        if line.customer % 3 == 0 {
            format!("Flat {}", line.customer % 7)
        } else {
            String::new()
        }
    },
    |line, _| ["Ashby", "Brill", "Cley"][line.customer % 3].into(),
    |line, _| {
        format!(
            "2025-{:02}-{:02}",
            1 + line.order / 140,
            1 + line.order / 5 % 28
        )
    },
    |line, _| {
        format!(
            "2025-{:02}-{:02} 1{}:30",
            1 + line.order / 140,
            1 + line.order / 5 % 28,
            line.order % 5
        )
    },
    |_, row| (row + 1).to_string(),
    |line, _| (line.place + 1).to_string(),
    |line, _| (10 * (line.place + 1)).to_string(),
    |line, _| line.quantity.to_string(),
    |line, _| format!("{}.95", 1 + line.item % 23),
    |line, _| (99 + 50 * (line.item % 7)).to_string(),
    |line, _| format!("0.{:03}", line.discount),
    |line, _| ["tools", "toys", "food", "bath"][line.item % 4].into(),
    |_, _| "EUR".into(),
];

/// A table of order lines, and the flags that read it rightly.
fn table(seed: u64) -> (String, String) {
    let mut dice = Dice::new(seed);
    let lines = lines(&mut dice);
    let key_style = dice.below(3);
    let item_style = dice.below(3);
    let keys = lines.iter().map(|line| Dice::id(key_style, line.order));
    let items = lines
        .iter()
        .map(|line| Dice::id(item_style, 5000 + line.item));
    let mut columns: Vec<Vec<String>> = vec![keys.collect(), items.collect()];
    let mut decoys = DECOYS;
    dice.shuffle(&mut decoys);
    for decoy in &decoys[..3 + dice.below(8)] {
        columns.push(
            lines
                .iter()
                .enumerate()
                .map(|(row, line)| decoy(line, row))
                .collect(),
        );
    }
    let mut order: Vec<usize> = (0..columns.len()).collect();
    dice.shuffle(&mut order);
    let is_numbered = dice.below(3) == 0;
    let heading = |place: usize| {
        if is_numbered {
            format!("col{}", place + 1)
        } else {
            format!("zq{}x", char::from(b'a' + place as u8))
        }
    };
    let mut text = Vec::from_iter((0..order.len()).map(heading)).join(",") + "\n";
    let cells_of =
        |row: usize| Vec::from_iter(order.iter().map(|&column| columns[column][row].as_str()));
    text.extend((0..lines.len()).map(|row| cells_of(row).join(",") + "\n"));
    let heading_of = |column| heading(order.iter().position(|&own| own == column).unwrap());
    let key = heading_of(0);
    let item = heading_of(1);
    (text, format!("--edge {key} --vertex {item}"))
}

#[test]
fn the_key_and_the_item_are_found_among_decoys_and_nothing_else_is_taken() {
    let scale: u64 =
        std::env::var("HYPERDENSE_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let tables = 100 * scale;
    let mut taken = 0;
    let mut misses = Vec::new();
    for seed in 0..tables {
        let (text, flags) = table(seed);
        let right = shown(&input(&format!("a.csv {flags}"), &text));
        match try_read("a.csv", &text) {
            Ok(read) => {
                assert_eq!(shown(&read), right, "seed {seed}: {}", read.description);
                taken += 1;
            }
            Err(stop) => {
                // Every offer has been tried, so none may end in another error.
                let readings: Vec<String> = stop
                    .choices()
                    .iter()
                    .map(|(offer, _)| shown(&input(&format!("a.csv {offer}"), &text)))
                    .collect();
                if readings[0] != right {
                    misses.push(format!("seed {seed} wants {flags}: {stop}"));
                }
            }
        }
    }
    println!(
        "of {tables} tables, {taken} were read and {} had another first offer",
        misses.len()
    );
    assert!(
        100 * misses.len() as u64 <= 5 * tables,
        "{}",
        misses.join("\n")
    );
    assert!(3 * taken >= tables, "only {taken} were read");
}

const ORDERS: &str = "ref,line,day,row,code\n\
    A,1,2025-03-01,1,gin\nA,2,2025-03-01,2,rum\nB,1,2025-03-01,3,gin\nC,1,2025-03-02,4,ice\nC,2,2025-03-02,5,gin\n\
    C,3,2025-03-02,6,rum\nD,1,2025-03-02,7,rum\nD,2,2025-03-02,8,ice\nE,1,2025-03-03,9,gin\nE,2,2025-03-03,10,ice\n";

#[test]
fn a_reading_from_the_data_alone_says_so_and_why() {
    let read = input("a", ORDERS);
    assert_mentions(
        notes(&read),
        "the data decided: one hyperedge per \"ref\", vertices from \"code\"",
    );
    assert_mentions(
        read.reasons.join("\n"),
        "another column counts the rows of each key",
    );
    assert_eq!(notes(&input("a --edge ref --vertex code", ORDERS)), "");
}

#[test]
fn a_line_number_is_known_with_a_point_or_under_a_row_of_units() {
    let with_points = ORDERS.replace(",2025", ".0,2025");
    let with_units = ORDERS.replace("code\n", "code\n-,no.,-,-,-\n");
    for text in [with_points, with_units] {
        assert_mentions(
            notes(&input("a --edge ref --vertex line", text)),
            "number of each line",
        );
    }
}

#[test]
fn a_given_column_that_counts_or_dates_gets_a_note_with_a_better_one() {
    for (flags, cause, remedy) in [
        (
            "--edge row --vertex code",
            "number of each row",
            "--edge ref",
        ),
        ("--edge day --vertex code", "dates or times", "--edge ref"),
        (
            "--edge line --vertex code",
            "number of each line",
            "--edge ref",
        ),
        (
            "--edge ref --vertex line",
            "number of each line",
            "--vertex code",
        ),
        (
            "--edge ref --vertex row",
            "number of each row",
            "--vertex code",
        ),
        ("--edge ref --vertex day", "dates or times", "--vertex code"),
    ] {
        let notes = notes(&input(&format!("a {flags}"), ORDERS));
        assert_mentions(&notes, cause);
        assert_mentions(&notes, remedy);
    }
}

#[test]
fn the_first_offer_reads_each_layout_at_once() {
    for (text, flags, expected) in [
        (
            "at,total,bun,tart,cocoa\n2025-03-01 10:00,7.5,1,,1\n2025-03-01 11:00,6.5,2,,\n2025-03-02 09:00,9.5,,1,1\n",
            "--format matrix --vertex bun,tart,cocoa",
            "matrix: bun+cocoa | bun | cocoa+tart",
        ),
        (
            "at,Tools\n2025-03-01 10:00,Saw;Drill\n2025-03-01 10:00,Saw\n2025-03-02 13:00,Drill;Vice\n",
            "--vertex Tools --split ';'",
            "wide: Drill+Saw | Saw | Drill+Vice",
        ),
        (
            "heart,liver\nvex,mulk\ntorb,vex\n,soln\n",
            "--header --format columns",
            "columns: heart=torb+vex | liver=mulk+soln+vex",
        ),
        (
            "user,mail,course1,role1,course2,role2\nann,a@x,bio,pupil,art,pupil\nbo,b@x,art,pupil,,\n",
            "--vertex 'course*'",
            "wide: art+bio | art",
        ),
        (
            "Crepes: flour, egg\nCustard: egg, milk\nToast: bread\n",
            "--edge 1 --vertex 2 --separator ':' --split ,",
            "pairs: Crepes=egg+flour | Custard=egg+milk | Toast=bread",
        ),
        (
            "Crepes:flour,egg\nCustard:egg,milk\n",
            "--edge 1 --vertex 2 --separator ':' --split ,",
            "pairs: Crepes=egg+flour | Custard=egg+milk",
        ),
        (
            "[[7, \"gin\"], [7, \"rum\"], [8, \"gin\"], [9, \"ice\"], [9, \"gin\"]]",
            "--edge 1 --vertex 2",
            "pairs: 7=gin+rum | 8=gin | 9=gin+ice",
        ),
        (
            "[{\"lines\": [{\"a\": 1, \"b\": \"gin\"}, {\"a\": 2, \"b\": \"rum\"}]}, {\"lines\": [{\"a\": 3, \"b\": \"gin\"}]}]",
            "--vertex lines.b",
            "json: gin+rum | gin",
        ),
        (
            ",Num,Qty\ngin,,\n,7,1\n,8,1\nrum,,\n,7,1\n,9,1\n",
            "--edge Num --vertex 1",
            "pairs: 7=gin+rum | 8=gin | 9=rum",
        ),
        (
            "Order,Products,Items sold\n7,\"gin, rum\",3\n8,gin,2\n9,\"ice, gin\",4\n10,rum,2\n",
            "--vertex Products --split ,",
            "wide: gin+rum | gin | gin+ice | rum",
        ),
        (
            "1,fig,oat\n2,oat\n3,fig,rye\n",
            "--edge 1",
            "lists: fig+oat | oat | fig+rye",
        ),
        (
            "doc,Item,Material,Plant\n51,10,M1,P\n51,20,M2,P\n52,10,M2,P\n53,10,M3,P\n",
            "--edge doc --vertex Material",
            "pairs: 51=M1+M2 | 52=M2 | 53=M3",
        ),
        (
            "{\"nodes\": {\"1\": {}, \"2\": {\"name\": \"elm\"}}, \"sets\": {\"a\": [1, 2], \"b\": [2]}}",
            "--vertex sets",
            "json: a=1+2 | b=2",
        ),
        (
            "{\"name\": \"oak\", \"uses\": {\"elm\": 2, \"ash\": 1}}\n{\"name\": \"fir\", \"uses\": {\"yew\": 1, \"ash\": 0}}\n",
            "--vertex 'uses.*'",
            "json: oak=ash+elm | fir=yew",
        ),
        (
            "[{\"a\": 1, \"b\": \"gin\", \"c\": \"K\"}, {\"a\": 2, \"b\": \"rum\", \"c\": \"K\"}, {\"a\": 1, \"b\": \"gin\", \"c\": \"L\"},\
              {\"a\": 1, \"b\": \"rum\", \"c\": \"M\"}]",
            "--edge c --vertex b",
            "json: K=gin+rum | L=gin | M=rum",
        ),
    ] {
        let stop = refusal("a", text);
        assert_eq!(stop.choices()[0].0, flags, "{stop}");
        assert_eq!(shown(&input(&format!("a {flags}"), text)), expected);
        for (offer, preview) in stop.choices() {
            input(&format!("a {offer}"), text);
            assert_mentions(preview, " has ");
        }
    }
}

#[test]
fn a_fault_that_every_reading_meets_is_reported_in_place_of_offers() {
    let text = "invoice,sku,description\n1,g,gin\n1,r,rum,dark\n1,i,ice\n2,i,ice\n2,g,gin\n3,g,gin\n3,r,rum\n4,r,rum\n";
    assert_mentions(
        refusal("a", text),
        "a:3: the row has 4 fields and the header has 3",
    );
}
