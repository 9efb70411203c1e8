//! Data in memory reads as the same data in a file does.

use hyperdense_io::internal::Listing;
use hyperdense_io::{Source, read};

use crate::support::{assert_mentions, options, shown};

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
    assert_eq!(
        shown(&read(listing.clone(), "--ignore-case").unwrap()),
        "lists: a=7+gin | b=gin | (ice)"
    );
    let with_stray_member = Listing {
        members: vec![0, 2, 4],
        ..listing.clone()
    };
    assert_mentions(
        read(with_stray_member, "").unwrap_err(),
        "sets: a member lies beyond",
    );
    let with_falling_starts = Listing {
        starts: vec![0, 4, 3],
        ..listing
    };
    assert_mentions(
        read(with_falling_starts, "").unwrap_err(),
        "the starts must rise",
    );
}
