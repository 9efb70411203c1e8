//! The parts of a report that support a decision. They are plain tables, which need no script.

use hyperdense::Decimal;

use crate::answer::{Answer, MainFinding, Rival, RivalResult};
use crate::print::limits;
use crate::print::rivals::gain;
use crate::print::section::Section;
use crate::print::words::{Wording, capitalised, number, percent};

/// Longer lists of what to add and drop are cut here. The workbook and the JSON have them whole.
pub(super) const MOST_ROWS: usize = 2000;

/// The answer beside each baseline, on the past and on what was held out. After a refit, `answer` is the test.
pub(super) fn comparison(answer: &Answer, words: &Wording, is_refit: bool) -> Option<Section> {
    let MainFinding::Choice(choice) = &answer.finding else {
        return None;
    };
    let holdout = answer.problem.holdout.as_ref();
    let later = answer.later.last().map(|score| score.weight);
    if holdout.is_none() && answer.comparison.baselines.len() <= 1 {
        return None;
    }
    let list = if is_refit {
        "The tested list"
    } else {
        "This list"
    };
    let hint = gains(answer, words, list, choice.solution.objective)?;
    let share = |weight: Decimal, total: Decimal| {
        format!("{} ({})", words.amount(weight), percent(weight, total))
    };
    let row = |title: &str, objective: Decimal, later: Option<Decimal>| {
        let past = if answer.minimises() {
            number(objective)
        } else {
            share(objective, answer.problem.size().weight)
        };
        let mut row = vec![title.into(), past];
        if let Some(holdout) = holdout {
            row.push(later.map_or("–".into(), |later| share(later, holdout.later_weight)));
        }
        row
    };
    let mut rows = vec![row(list, choice.solution.objective, later)];
    for own in &answer.comparison.baselines {
        rows.push(row(&baseline_title(own), own.objective, own.later));
    }
    let past = if answer.minimises() {
        words.cost_title()
    } else {
        format!("Past {} completed", words.edges)
    };
    let mut columns = vec!["List".into(), past];
    if holdout.is_some() {
        columns.push(format!("Later {} completed", words.edges));
    }
    Some(Section {
        title: "How it compares".into(),
        hint,
        columns,
        rows,
    })
}

/// Sentences on what the answer gains over its strongest rival, on the past and on what was held out.
fn gains(answer: &Answer, words: &Wording, title: &str, objective: Decimal) -> Option<String> {
    let strongest = answer.strongest()?;
    let verb = if answer.minimises() {
        "needs"
    } else {
        "completes"
    };
    let mut text = format!(
        "On past {} {} {verb} {}.",
        words.edges,
        title.to_lowercase(),
        gain(objective, strongest.objective, strongest.rival)
    );
    if let Some(own) = answer.later.last()
        && let Some((rival, other)) = answer.strongest_later()
    {
        text += &format!(
            " On later {}, which it never saw, it completes {}.",
            words.edges,
            gain(own.weight, other, rival)
        );
    }
    Some(text)
}

fn baseline_title(baseline: &RivalResult) -> String {
    let title = if baseline.rival == Rival::Current {
        "Current range"
    } else {
        baseline.rival.title()
    };
    if baseline.is_fair {
        title.into()
    } else {
        format!("{title} (over the budget, or not allowed)")
    }
}

/// What to add to the current range, and what to drop from it, by falling sales.
pub(super) fn changes(answer: &Answer, words: &Wording) -> Vec<Section> {
    let problem = &answer.problem;
    let sales = answer.problem.sales();
    let (Some(changes), Some(current)) = (&answer.comparison.changes, &problem.current) else {
        return Vec::new();
    };
    let section = |verb: &str, vertices: &[u32], absent: &[String], hint: &str| {
        let count = vertices.len() + absent.len();
        let mut vertices = vertices.to_vec();
        let mut columns = vec!["Name".into()];
        if let Some(sales) = &sales {
            vertices
                .sort_by(|&left, &right| sales[right as usize].total_cmp(&sales[left as usize]));
            columns.push("Own sales".into());
        }
        let row = |name: String, sold: f64| {
            let mut row = vec![name];
            if sales.is_some() {
                row.push(words.amount(rounded(sold, words)));
            }
            row
        };
        let known = vertices.iter().map(|&vertex| {
            row(
                problem.name(vertex),
                sales.as_ref().map_or(0.0, |sales| sales[vertex as usize]),
            )
        });
        let rows = known.chain(
            absent
                .iter()
                .map(|name| row(format!("{name} (in no {})", words.edges), 0.0)),
        );
        let cut = cut_note(count);
        Section {
            title: format!("{verb} {}", number(count)),
            hint: format!("{} {hint}.{cut}", capitalised(&words.vertices)),
            columns,
            rows: rows.take(MOST_ROWS).collect(),
        }
    };
    vec![
        section(
            "Add",
            &changes.added,
            &[],
            "in this list that are not in the current range",
        ),
        section(
            "Drop",
            &changes.removed,
            &current.absent,
            "in the current range that are not in this list",
        ),
    ]
}

/// What was owned already. The figures of the page count on it.
pub(super) fn owned(answer: &Answer, words: &Wording) -> Option<Section> {
    let names = answer.problem.owned_names();
    if names.is_empty() {
        return None;
    }
    Some(Section {
        title: format!("Already owned: {}", number(names.len())),
        hint: format!(
            "These {} are free, and every figure on this page counts on them.{}",
            words.vertices,
            cut_note(names.len())
        ),
        columns: vec!["Name".into()],
        rows: names
            .into_iter()
            .take(MOST_ROWS)
            .map(|name| vec![name])
            .collect(),
    })
}

/// The sentence that says that a list of this length is cut, if it is.
pub(super) fn cut_note(length: usize) -> String {
    if length > MOST_ROWS {
        format!(" The first {} are shown.", number(MOST_ROWS))
    } else {
        String::new()
    }
}

/// What is used of each limit, and what raising it would bring.
pub(super) fn limits(answer: &Answer, words: &Wording) -> Option<Section> {
    let brief = limits::in_brief(answer)?;
    let (columns, mut rows) = limits::table(answer, words);
    let estimates = if limits::has_worths(answer) {
        " The last column estimates what raising a limit's number by 1 would bring."
    } else {
        ""
    };
    let hint = format!("{brief}.{estimates}{}", cut_note(rows.len()));
    rows.truncate(MOST_ROWS);
    Some(Section {
        title: "Limits".into(),
        hint,
        columns,
        rows,
    })
}

pub(super) fn groups(answer: &Answer, words: &Wording) -> Option<Section> {
    let mut totals = answer.group_totals();
    totals.retain(|own| own.chosen > 0 || own.budget.is_some());
    totals.sort_by_key(|own| std::cmp::Reverse(own.chosen));
    let has_budgets = totals.iter().any(|own| own.budget.is_some());
    let has_sales = totals.first()?.sales.is_some();
    let shown = |cells: [String; 6]| -> Vec<String> {
        let applies = [
            true,
            true,
            true,
            words.has_costs || has_budgets,
            has_budgets,
            has_sales,
        ];
        cells
            .into_iter()
            .zip(applies)
            .filter_map(|(cell, applies)| applies.then_some(cell))
            .collect()
    };
    let rows = totals.iter().map(|own| {
        let budget = own.budget.map_or("–".into(), number);
        let sales = words.amount(rounded(own.sales.unwrap_or(0.0), words));
        shown([
            own.name.into(),
            number(own.chosen),
            number(own.members),
            number(own.cost),
            budget,
            sales,
        ])
    });
    Some(Section {
        title: "By group".into(),
        hint: format!("The chosen {} of each group that has any.", words.vertices),
        columns: shown(
            ["Group", "Chosen", "Out of", "Cost", "Budget", "Own sales"].map(String::from),
        ),
        rows: rows.collect(),
    })
}

fn rounded(amount: f64, words: &Wording) -> Decimal {
    Decimal::new(
        (amount * 10f64.powi(words.weight_places as i32)).round() as u128,
        words.weight_places,
    )
}
