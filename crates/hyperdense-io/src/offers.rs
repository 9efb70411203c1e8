//! Tries each reading that a stop would offer, on the start of the file and with the real reader.
//!
//! One that fails is dropped. One that ends in a further question gives way to the answers to that, so that pasting an
//! offer is the last step.

use foldhash::HashSet;

use crate::ReadOptions;
use crate::formats::{Body, FoundInput};
use crate::message::{Notes, ReadError, Remedy, Result, Setting, quoted, quoted_list};
use crate::text::position_text;

const MOST_OFFERS: usize = 6;
/// A question may lead to others this many times: the separator to the header, that to the columns, those to the dates.
const MOST_DEPTH: usize = 3;
/// Bounds the time that a stop takes.
const MOST_TRIALS: usize = 40;

/// Reads the start of the file with some options.
pub(crate) type TrialReader<'a> = &'a dyn Fn(&ReadOptions) -> Result<FoundInput>;

/// The stop with only the remedies that work, each with a preview. If none does, the fault that ended the first.
pub(crate) fn tried(doubt: ReadError, options: &ReadOptions, trial: TrialReader<'_>) -> ReadError {
    let mut trials = Trials {
        trial,
        count: 0,
        first_fault: None,
    };
    let offers = trials.working(doubt.remedies(), options, 0);
    match trials.first_fault {
        Some(fault) if offers.is_empty() => fault,
        _ => doubt.with_remedies(offers),
    }
}

struct Trials<'a> {
    trial: TrialReader<'a>,
    count: usize,
    first_fault: Option<ReadError>,
}

impl Trials<'_> {
    fn working(&mut self, remedies: &[Remedy], options: &ReadOptions, depth: usize) -> Vec<Remedy> {
        // The answers to a further question must not crowd out the other answers to this one.
        let most = if depth == 0 {
            MOST_OFFERS
        } else {
            MOST_OFFERS / 2
        };
        let mut offers: Vec<Remedy> = Vec::new();
        for remedy in remedies {
            if offers.len() >= most || self.count == MOST_TRIALS {
                break;
            }
            for offer in self.outcomes(remedy, options, depth) {
                if offers
                    .iter()
                    .all(|earlier| earlier.settings != offer.settings)
                {
                    offers.push(offer);
                }
            }
        }
        offers.truncate(most);
        offers
    }

    /// The remedy with its preview, or with each answer to the question that it leads to.
    fn outcomes(&mut self, remedy: &Remedy, options: &ReadOptions, depth: usize) -> Vec<Remedy> {
        let Some(options) = with_settings(options, &remedy.settings) else {
            return Vec::new();
        };
        self.count += 1;
        match (self.trial)(&options).and_then(|found| preview(found, &options)) {
            Ok(preview) => vec![Remedy {
                settings: remedy.settings.clone(),
                effect: format!("{}{preview}", remedy.effect),
            }],
            Err(error) => {
                let questions = if depth < MOST_DEPTH {
                    error.remedies()
                } else {
                    &[]
                };
                let mut offers = self.working(questions, &options, depth + 1);
                for offer in &mut offers {
                    offer.settings.splice(0..0, remedy.settings.iter().cloned());
                    offer.effect = format!("{}; {}", remedy.effect, offer.effect);
                }
                self.first_fault.get_or_insert(error);
                offers
            }
        }
    }
}

/// The options with a remedy's on top, as a front end would set them. It is `None` for one that settles no reading.
fn with_settings(options: &ReadOptions, settings: &[Setting]) -> Option<ReadOptions> {
    let mut options = options.clone();
    for Setting { keyword, value } in settings {
        let text = value.as_deref().unwrap_or_default();
        match *keyword {
            "format" => options.format = Some(text.parse().ok()?),
            "separator" => options.separator = Some(text.parse().ok()?),
            "split" => options.split = Some(text.parse().ok()?),
            "skip_rows" => options.skip_rows = Some(text.parse().ok()?),
            "edge" => options.edge.extend(text.split(',').map(String::from)),
            "vertex" => options.vertex.extend(text.split(',').map(String::from)),
            "weight_column" => options.weight_column = value.clone(),
            "start_column" => options.start_column = value.clone(),
            "end_column" => options.end_column = value.clone(),
            "header" | "no_header" => options.header = Some(*keyword == "header"),
            "day_first" | "month_first" => options.day_first = Some(*keyword == "day_first"),
            "decimal_comma" | "decimal_point" => {
                options.decimal_comma = Some(*keyword == "decimal_comma")
            }
            "fill_down" | "no_fill_down" => options.fill_down = Some(*keyword == "fill_down"),
            _ => return None,
        }
    }
    Some(options)
}

/// The end of an offer, which shows one of the first hyperedges. It fails where the steps after reading would.
fn preview(found: FoundInput, options: &ReadOptions) -> Result<String> {
    options.check_apply_to(found.format)?;
    let sets = match found.body {
        Body::Sets(sets) | Body::Graph(sets) => sets,
        Body::Parts(mut sets, grouping) => {
            sets.group(&grouping, &mut Notes::default())?;
            sets
        }
        Body::Intervals(intervals) => {
            let text = |position| position_text(intervals.axis(), position);
            let first = intervals.intervals().first().ok_or_else(nothing)?;
            return Ok(format!(
                ": one is from {} to {}",
                text(first.start),
                text(first.end)
            ));
        }
    };
    let with_more_than = |least: usize| (0..sets.len()).find(|&edge| sets.span(edge).len() > least);
    let edge = with_more_than(1)
        .or_else(|| with_more_than(0))
        .ok_or_else(nothing)?;
    let name = match sets.edge_tokens().nth(edge) {
        Some(key) if !sets.keys.is_empty() => quoted(&sets.key_words.name(key)),
        _ => "one".into(),
    };
    let mut seen = HashSet::default();
    let mut members = Vec::new();
    for &token in &sets.members[sets.span(edge)] {
        if seen.insert(token) {
            members.push(token);
        }
    }
    let names = members.into_iter().map(|token| sets.words.name(token));
    Ok(format!(": {name} has {}", quoted_list(names, 3)))
}

fn nothing() -> ReadError {
    ReadError::new("no reading of the first rows gives any vertex")
}
