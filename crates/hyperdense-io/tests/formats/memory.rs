//! Data in memory reads as the same data in a file does.

use hyperdense_io::internal::{Cells, Listing, Name, Pairs, Table};
use hyperdense_io::{Source, read};

use crate::support::{assert_mentions, input, notes, options, shown};

const ROWS: [(&str, u64); 5] = [("gin", 9), (" rum", 5_000_000_000), ("", 9), ("NA", 9), ("7", 3)];

/// Its batches hold only the first two rows, so a full result shows that the shortcut was taken.
struct Orders;

impl Table for Orders {
    fn columns(&self) -> Option<Vec<String>> {
        Some(vec!["item".into(), "order".into()])
    }

    fn write_batch(&self, _: usize, cells: &mut Cells) -> Result<bool, String> {
        for (item, order) in &ROWS[..2] {
            cells.value(item);
            cells.value(order);
            cells.end_row();
        }
        Ok(false)
    }

    fn write_pairs(&self, key: usize, vertex: usize, pairs: &mut Pairs) -> bool {
        for row in ROWS.map(|(item, order)| [Name::Text(item), Name::Number(order)]) {
            pairs.add(row[key], row[vertex]);
        }
        true
    }
}

#[test]
fn pairs_that_skip_the_text_get_the_same_hyperedges_and_notes() {
    let text: String = ROWS.iter().map(|(item, order)| format!("{item},{order}\n")).collect();
    let (file, table) =
        (input("a", format!("item,order\n{text}")), read(&Source::table("a", Orders), &options("")).unwrap());
    assert_eq!(shown(&table), "pairs: 9=NA+gin | 5000000000=rum | 3=7");
    assert_eq!((shown(&table), notes(&table)), (shown(&file), notes(&file)));
    assert_eq!((table.edge_columns, table.vertex_columns), (vec![1], vec![0]));
}

#[test]
fn a_listing_keeps_idle_vertices_and_takes_the_options() {
    let names = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    let listing = Listing {
        vertices: names(&["gin", "Gin", "7", "ice"]),
        edges: names(&["a", "b"]),
        starts: vec![0, 2, 3],
        members: vec![0, 2, 1],
    };
    let read = |listing: Listing, flags| read(&Source::listing("sets", listing), &options(flags));
    assert_eq!(shown(&read(listing.clone(), "--ignore-case").unwrap()), "lists: a=7+gin | b=gin | (ice)");
    assert_mentions(
        read(Listing { members: vec![0, 2, 4], ..listing.clone() }, "").unwrap_err(),
        "sets: a member lies beyond",
    );
    assert_mentions(read(Listing { starts: vec![0, 4, 3], ..listing }, "").unwrap_err(), "the starts must rise");
}
