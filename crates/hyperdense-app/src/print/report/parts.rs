//! The page of an answer that has a list for each part.

use std::io;

use askama::Template;
use serde::Serialize;

use super::{Frame, STYLE};
use crate::answer::{Answer, Parts};
use crate::message::Failure;
use crate::print::parts::{Figure, overview};
use crate::print::words::{Wording, capitalised};

const SCRIPT: &str = concat!(
    include_str!("../../../templates/common.js"),
    include_str!("../../../templates/table.js"),
    include_str!("../../../templates/parts.js"),
);

#[derive(Template)]
#[template(path = "parts.html")]
struct PartsPage<'a> {
    frame: Frame<'a>,
    data: PartsData,
}

/// What the scripts see as `report`.
#[derive(Serialize)]
struct PartsData {
    cost_places: u32,
    weight_places: u32,
    /// The heading of the names, and those of the figures.
    by: String,
    columns: Vec<String>,
    rows: Vec<PartRow>,
}

#[derive(Serialize)]
struct PartRow {
    name: String,
    /// Each figure as it sorts, and as it is shown.
    values: Vec<Option<f64>>,
    texts: Vec<String>,
}

pub(super) fn page(answer: &Answer, parts: &Parts) -> Result<String, Failure> {
    let words = Wording::new(answer);
    let overview = overview(answer, parts, &words);
    let row = |(name, figures): (String, Vec<Figure>)| PartRow {
        name,
        values: figures.iter().map(|figure| figure.value()).collect(),
        texts: figures.iter().map(|figure| figure.text(&words)).collect(),
    };
    let data = PartsData {
        cost_places: 0,
        weight_places: words.weight_places,
        by: capitalised(answer.problem.dataset.part_column().unwrap_or_default()),
        columns: overview.columns,
        rows: overview.rows.into_iter().map(row).collect(),
    };
    let page = PartsPage {
        frame: Frame::new(answer, &words),
        data,
    };
    Ok(page.render().map_err(io::Error::other)?)
}
