//! A result as one web page that works offline. Its markup, style and scripts are in `templates/`.

mod answer;
mod items;
mod packing;
mod slider;

use std::io;
use std::path::Path;

use askama::Template;
use hyperdense::Decimal;
use serde::Serialize;

use answer::Answer;
use items::Items;
use slider::Slider;

use super::account::Account;
use super::curve::{Curve, Mark};
use super::json::Exact;
use super::words::{Words, capitalised};
use crate::ask::{Document, Finding};
use crate::failure::Failure;

const STYLE: &str = include_str!("../../../templates/report.css");
const SCRIPT: &str = concat!(
    include_str!("../../../templates/common.js"),
    include_str!("../../../templates/chart.js"),
    include_str!("../../../templates/selection.js"),
    include_str!("../../../templates/table.js"),
    include_str!("../../../templates/page.js"),
);
/// How many hyperedges a row of a table names.
const NAMES_PER_ROW: usize = 3;
/// A curve without a slider is only drawn, and no screen shows more points than these.
const MOST_DRAWN: usize = 2000;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    /// The input's name without its folders, which the page's readers need not see.
    source: &'a str,
    description: &'a str,
    account: Account,
    words: &'a Words,
    data: Data<'a>,
}

/// What the scripts see as `report`.
#[derive(Serialize)]
struct Data<'a> {
    is_order: bool,
    /// For an order, the weight before its first step.
    initial_weight: Option<Exact>,
    vertices: &'a str,
    edges: &'a str,
    unit: Option<&'static str>,
    has_costs: bool,
    has_weights: bool,
    cost_places: u32,
    weight_places: u32,
    vertex_count: usize,
    total_weight: Exact,
    later_weight: Option<Exact>,
    names_per_row: usize,
    curve: Columns,
    items: Items<'a>,
    answer: Option<Answer<'a>>,
    slider: Option<Slider<'a>>,
}

#[derive(Serialize)]
struct Columns {
    k: Vec<Exact>,
    cost: Vec<Exact>,
    weight: Vec<Exact>,
    bound: Vec<Exact>,
    baseline: Vec<Exact>,
    later: Vec<[Exact; 2]>,
}

impl Document {
    /// The report. For `densest` and `min-union` this may take up to a second, to find the curve.
    ///
    /// # Errors
    /// If the question has no report, or no answer.
    pub fn report(&self) -> Result<String, Failure> {
        let (problem, words, own_curve) = (&self.problem, Words::new(self), Curve::of(self));
        let mut items = Items::new(problem);
        let (curve, answer, slider) = match (&self.finding, self.focus(&own_curve)) {
            _ if self.is_negative() => return Err(Failure::usage("there is no answer to report")),
            (Finding::Choice(choice), _) => {
                let marks = thinned(Curve::of_frontier(self.surroundings(choice)?).0, choice.solution.cost);
                (Columns::new(&marks), Some(Answer::new(self, choice, &mut items)?), None)
            }
            (Finding::Frontier(_) | Finding::Order(_), opening) => {
                let slider = opening.map(|opening| Slider::new(self, opening, words.has_weights, &mut items));
                (Columns::new(&own_curve.0), None, slider)
            }
            _ => return Err(Failure::usage("only densest, min-union, frontier and order have a report")),
        };
        let weights = (0..words.size.edges as u32).map(|edge| problem.weight(edge).places());
        let initial_weight =
            if let Finding::Order(order) = &self.finding { Some(Exact(order.initial_weight)) } else { None };
        let data = Data {
            is_order: initial_weight.is_some(),
            initial_weight,
            vertices: &words.vertices,
            edges: &words.edges,
            unit: words.unit,
            has_costs: words.has_costs,
            has_weights: words.has_weights,
            cost_places: curve.k.iter().map(|k| k.0.places()).fold(items.cost_places(), u32::max),
            weight_places: weights.max().unwrap_or(0),
            vertex_count: words.size.vertices,
            total_weight: Exact(words.size.weight),
            later_weight: problem.holdout.as_ref().map(|(_, holdout)| Exact(holdout.later_weight)),
            names_per_row: NAMES_PER_ROW,
            curve,
            items,
            answer,
            slider,
        };
        let name = &problem.dataset.name;
        let source = Path::new(name).file_name().and_then(|name| name.to_str()).unwrap_or(name);
        let (description, account) = (&problem.dataset.input.description, Account::new(self, &words, &own_curve));
        Ok(Page { source, description, account, words: &words, data }.render().map_err(io::Error::other)?)
    }
}

/// Evenly spaced marks, with the last one and that of the answer.
fn thinned(marks: Vec<Mark>, cost: Decimal) -> Vec<Mark> {
    let (stride, last) = (marks.len().div_ceil(MOST_DRAWN), marks.len().saturating_sub(1));
    let is_kept = |(position, mark): &(usize, Mark)| position % stride == 0 || *position == last || mark.k == cost;
    marks.into_iter().enumerate().filter(is_kept).map(|(_, mark)| mark).collect()
}

impl Columns {
    fn new(marks: &[Mark]) -> Self {
        let column = |value: fn(&Mark) -> Decimal| marks.iter().map(|mark| Exact(value(mark))).collect();
        Self {
            k: column(|mark| mark.k),
            cost: column(|mark| mark.cost),
            weight: column(|mark| mark.weight),
            bound: column(|mark| mark.bound),
            baseline: column(|mark| mark.baseline),
            later: marks.iter().filter_map(|mark| mark.later).map(|later| <[_; 2]>::from(later).map(Exact)).collect(),
        }
    }
}
