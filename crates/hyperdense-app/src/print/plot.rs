//! A curve in a few lines of text.

use super::curve::Curve;
use super::words::{Wording, number};

const ROWS: usize = 8;
const MOST_COLUMNS: usize = 60;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const POPULAR: char = '░';

/// Bars of the weight at evenly spaced budgets, shaded as far up as popularity reaches.
pub(super) fn plot(curve: &Curve, words: &Wording, width: usize) -> Vec<String> {
    let Some(last) = curve
        .marks
        .last()
        .filter(|last| last.weight.units() > 0 && last.k.units() > 0)
    else {
        return Vec::new();
    };
    let top = number(last.weight);
    let end = number(last.k);
    let margin = top.len();
    let columns = width.saturating_sub(margin + 2).clamp(10, MOST_COLUMNS);
    let eighths = |weight: hyperdense::Decimal| {
        (weight.to_f64() / last.weight.to_f64() * (8 * ROWS) as f64).round() as usize
    };
    let bars: Vec<_> = (1..=columns)
        .map(|column| curve.at(last.k.to_f64() * (column as f64 / columns as f64)))
        .map(|mark| {
            mark.map_or((0, 0), |mark| {
                (eighths(mark.weight), eighths(mark.baseline))
            })
        })
        .collect();
    let row = |row: usize| {
        let cell = |&(best, popular): &(usize, usize)| {
            let top_of_row = 8 * row + 8;
            if popular >= top_of_row && best >= top_of_row {
                POPULAR
            } else {
                EIGHTHS[best.saturating_sub(8 * row).min(8)]
            }
        };
        let (label, axis) = if row == ROWS - 1 {
            (&top[..], '┤')
        } else {
            ("", '│')
        };
        format!(
            "{label:>margin$} {axis}{}",
            bars.iter().map(cell).collect::<String>()
        )
    };
    let mut lines = vec![format!(
        "{} completed ({POPULAR} by {} too)",
        words.weight_title(),
        curve.rival.noun()
    )];
    lines.extend((0..ROWS).rev().map(row));
    lines.push(format!("{:>margin$} └{}", 0, "─".repeat(columns)));
    let title_width = columns.saturating_sub(end.len());
    lines.push(format!(
        "{:margin$} 0{:^title_width$}{end}",
        "",
        words.cost_title()
    ));
    lines
}
