//! A result as one web page that works offline. Its markup, style and scripts are in `templates/`.

mod decision;
mod exact;
mod follow_ups;
mod items;
mod lead;
mod packing;
mod parts;
mod selected;
mod slider;

use std::io;
use std::path::Path;

use askama::Template;
use hyperdense::Decimal;
use serde::Serialize;

use exact::Exact;
use items::MentionedItems;
use lead::{Chart, Lead};
use selected::{NAMES_PER_ROW, Selected};
use slider::Slider;

use super::account::Account;
use super::curve::{Curve, CurveMark};
use super::later::concentration;
use super::section::Section;
use super::words::{Wording, capitalised};
use crate::answer::{Answer, MainFinding};
use crate::message::{Failure, as_flags};

const STYLE: &str = include_str!("../../../templates/report.css");
const SCRIPT: &str = concat!(
    include_str!("../../../templates/common.js"),
    include_str!("../../../templates/chart.js"),
    include_str!("../../../templates/selection.js"),
    include_str!("../../../templates/table.js"),
    include_str!("../../../templates/page.js"),
);
/// A curve without a slider is only drawn, and no screen shows more points than these.
const MOST_DRAWN: usize = 2000;

/// What every page has at its head and its foot.
struct Frame<'a> {
    /// The input's name without its folders, which the page's readers need not see.
    source: &'a str,
    title: Option<&'a str>,
    description: &'a str,
    lead: Lead,
    facts: Vec<(&'static str, String)>,
    notes: Vec<String>,
}

impl<'a> Frame<'a> {
    fn new(answer: &'a Answer, words: &Wording) -> Self {
        let problem = &answer.problem;
        let account = Account::new(answer, words, &Curve::of(answer));
        let name = &problem.dataset.name;
        let mut notes = Vec::from_iter(concentration(answer, words).map(|warning| warning + "."));
        let others = problem.dataset.notes.iter().chain(&problem.notes);
        notes.extend(others.map(|note| note.in_brief().spelled(as_flags)));
        Self {
            source: Path::new(name)
                .file_name()
                .and_then(|name| name.to_str())
                .unwrap_or(name),
            title: answer.request.title.as_deref(),
            description: &problem.dataset.input.description,
            lead: Lead::new(answer, words, &account.headline),
            facts: account.facts,
            notes,
        }
    }
}

#[derive(Template)]
#[template(path = "report.html")]
struct ReportPage<'a> {
    frame: Frame<'a>,
    backtest: Option<Chart>,
    periods: Option<Section>,
    is_tested: bool,
    has_rules: bool,
    comparison: Option<Section>,
    changes: Vec<Section>,
    limits: Option<Section>,
    groups: Option<Section>,
    owned: Option<Section>,
    /// The milestones of an order, or the alternatives and the replanned losses of a single answer.
    follow_ups: Vec<Section>,
    /// The ranking that is drawn, and the strongest baseline of the selection.
    drawn_rival: &'static str,
    rival: &'static str,
    words: &'a Wording,
    data: ScriptData<'a>,
}

/// What the scripts see as `report`.
#[derive(Serialize)]
struct ScriptData<'a> {
    is_order: bool,
    /// For an order, the weight before its first step.
    initial_weight: Option<Exact>,
    vertices: &'a str,
    edges: &'a str,
    unit: Option<&'static str>,
    has_costs: bool,
    has_weights: bool,
    is_money: bool,
    affixes: &'a [String; 2],
    draws_curve: bool,
    draws_bound: bool,
    cost_places: u32,
    weight_places: u32,
    vertex_count: usize,
    total_weight: Exact,
    later_weight: Option<Exact>,
    names_per_row: usize,
    curve: CurveColumns,
    items: MentionedItems<'a>,
    answer: Option<Selected<'a>>,
    slider: Option<Slider<'a>>,
}

#[derive(Serialize)]
struct CurveColumns {
    k: Vec<Exact>,
    cost: Vec<Exact>,
    weight: Vec<Exact>,
    bound: Vec<Exact>,
    baseline: Vec<Exact>,
    later: Vec<[Exact; 2]>,
}

pub(super) fn page(answer: &Answer) -> Result<String, Failure> {
    if answer.is_negative() {
        return Err(Failure::usage("there is no answer to report"));
    }
    if let MainFinding::Parts(parts) = &answer.finding {
        return parts::page(answer, parts);
    }
    let problem = &answer.problem;
    let words = Wording::new(answer);
    let subject = Subject::new(answer, &words)?;
    let is_single = subject.selected.is_some();
    let drawn_rival = subject.curve.rival;
    let rival = match answer.strongest() {
        Some(strongest) if is_single => strongest.rival,
        _ => drawn_rival,
    };
    let data = ScriptData::new(answer, &words, subject);
    let page = ReportPage {
        frame: Frame::new(answer, &words),
        backtest: lead::chart(answer, &words),
        periods: lead::periods(answer, &words),
        is_tested: answer.tested().is_some(),
        has_rules: problem.rules().is_some(),
        comparison: decision::comparison(
            answer.tested().unwrap_or(answer),
            &words,
            answer.test.is_some(),
        ),
        changes: decision::changes(answer, &words),
        limits: decision::limits(answer, &words),
        groups: if is_single {
            decision::groups(answer, &words)
        } else {
            None
        },
        owned: decision::owned(answer, &words),
        follow_ups: follow_ups::sections(answer, &words),
        drawn_rival: drawn_rival.title(),
        rival: rival.title(),
        words: &words,
        data,
    };
    Ok(page.render().map_err(io::Error::other)?)
}

/// What a page shows: a curve, with either a single selection or a slider over the curve's points.
struct Subject<'a> {
    curve: Curve,
    items: MentionedItems<'a>,
    selected: Option<Selected<'a>>,
    slider: Option<Slider<'a>>,
}

impl<'a> Subject<'a> {
    fn new(answer: &'a Answer, words: &Wording) -> Result<Self, Failure> {
        let mut items = MentionedItems::new(&answer.problem);
        match &answer.finding {
            MainFinding::Choice(choice) => {
                let background = answer
                    .background
                    .get()
                    .ok_or_else(|| Failure::usage("the report was not prepared"))?;
                let mut curve = Curve::of_background(background);
                curve.marks = thinned(curve.marks, choice.solution.cost);
                let selected = Selected::new(answer, choice, &mut items);
                Ok(Self {
                    curve,
                    items,
                    selected: Some(selected),
                    slider: None,
                })
            }
            MainFinding::Frontier(_) | MainFinding::Order(_) => {
                let curve = Curve::of(answer);
                let slider = answer
                    .focus(&curve)
                    .map(|opening| Slider::new(answer, opening, words.has_weights, &mut items));
                Ok(Self {
                    curve,
                    items,
                    selected: None,
                    slider,
                })
            }
            _ => Err(Failure::usage(
                "only densest, min-union, frontier and order have a report",
            )),
        }
    }
}

impl<'a> ScriptData<'a> {
    fn new(answer: &Answer, words: &'a Wording, subject: Subject<'a>) -> Self {
        let Subject {
            curve,
            items,
            selected,
            slider,
        } = subject;
        let initial_weight = match &answer.finding {
            MainFinding::Order(order) => Some(Exact(order.initial_weight)),
            _ => None,
        };
        let budget_places = curve.marks.iter().map(|mark| mark.k.places());
        let holdout = answer.problem.holdout.as_ref();
        Self {
            is_order: initial_weight.is_some(),
            initial_weight,
            vertices: &words.vertices,
            edges: &words.edges,
            unit: words.unit,
            has_costs: words.has_costs,
            has_weights: words.has_weights,
            cost_places: budget_places.fold(items.cost_places(), u32::max),
            weight_places: words.weight_places,
            is_money: words.is_money,
            affixes: &words.affixes,
            draws_curve: selected.is_none() || !(curve.marks.is_empty() || curve.is_rough()),
            draws_bound: !curve.has_loose_bound(),
            vertex_count: words.size.vertices,
            total_weight: Exact(words.size.weight),
            later_weight: holdout.map(|holdout| Exact(holdout.later_weight)),
            names_per_row: NAMES_PER_ROW,
            curve: CurveColumns::new(&curve.marks),
            items,
            answer: selected,
            slider,
        }
    }
}

/// Evenly spaced marks, with the last one and that of the answer.
fn thinned(marks: Vec<CurveMark>, cost: Decimal) -> Vec<CurveMark> {
    let stride = marks.len().div_ceil(MOST_DRAWN);
    let last = marks.len().saturating_sub(1);
    let is_kept = |(position, mark): &(usize, CurveMark)| {
        position % stride == 0 || *position == last || mark.k == cost
    };
    marks
        .into_iter()
        .enumerate()
        .filter(is_kept)
        .map(|(_, mark)| mark)
        .collect()
}

impl CurveColumns {
    fn new(marks: &[CurveMark]) -> Self {
        let column = |value: fn(&CurveMark) -> Decimal| {
            marks.iter().map(|mark| Exact(value(mark))).collect()
        };
        Self {
            k: column(|mark| mark.k),
            cost: column(|mark| mark.cost),
            weight: column(|mark| mark.weight),
            bound: column(|mark| mark.bound),
            baseline: column(|mark| mark.baseline),
            later: marks
                .iter()
                .filter_map(|mark| mark.later)
                .map(|later| <[_; 2]>::from(later).map(Exact))
                .collect(),
        }
    }
}
