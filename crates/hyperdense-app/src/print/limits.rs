//! The limits of an answer in words: one table for the summary and the page, and the sentence on a conflict.

use hyperdense::{Decimal, Usage};

use super::words::{Wording, number};
use crate::answer::{Answer, MainFinding};

/// A sentence names no more conflicting limits than these.
const MOST_NAMED: usize = 8;

/// The headings, and a row for each limit. Those that are broken come first, and then those that bind, by their worth.
pub(super) fn table(answer: &Answer, words: &Wording) -> (Vec<String>, Vec<Vec<String>>) {
    let mut usages: Vec<&Usage> = answer.usages.iter().collect();
    let size = |usage: &Usage| usage.worth.unwrap_or(0.0).abs();
    usages.sort_by(|left, right| size(right).total_cmp(&size(left)));
    usages.sort_by_key(|usage| (usage.is_kept(), !usage.binds));
    let row = |usage: &&Usage| {
        let mut row = vec![
            usage.name.clone(),
            allowed(usage.least, usage.most),
            number(usage.used),
            state(usage).into(),
        ];
        if let Some(worth) = usage.worth {
            row.push(signed(worth));
        }
        row
    };
    let mut headings = Vec::from(["Limit", "Allowed", "Used", "Binds"].map(String::from));
    if has_worths(answer) {
        headings.push(worth_title(answer, words));
    }
    (headings, usages.iter().map(row).collect())
}

/// Whether the table has a column for what raising a limit would bring.
pub(super) fn has_worths(answer: &Answer) -> bool {
    answer.usages.iter().any(|usage| usage.worth.is_some())
}

fn worth_title(answer: &Answer, words: &Wording) -> String {
    if answer.minimises() {
        format!("{} saved by 1 more", words.cost_title())
    } else {
        format!("{} from 1 more", words.weight_title())
    }
}

/// How many limits there are and how many bind, if there is any.
pub(super) fn in_brief(answer: &Answer) -> Option<String> {
    let count = answer.usages.len();
    let count_of =
        |test: fn(&Usage) -> bool| answer.usages.iter().filter(|usage| test(usage)).count();
    let binding = count_of(|usage| usage.binds);
    let mut brief = format!(
        "{} of {} {}",
        number(binding),
        number(count),
        if binding == 1 { "binds" } else { "bind" }
    );
    if matches!(
        answer.finding,
        MainFinding::Frontier(_) | MainFinding::Order(_)
    ) {
        brief += " at the largest budget";
    }
    match count_of(|usage| !usage.is_kept()) {
        0 => {}
        1 => brief += ", and 1 is broken",
        broken => brief += &format!(", and {} are broken", number(broken)),
    }
    (count > 0).then_some(brief)
}

/// Why there is no answer, if limits are the cause.
pub(super) fn conflict(answer: &Answer) -> Option<String> {
    let conflict = answer.conflict();
    if conflict.is_empty() {
        return None;
    }
    let mut named = Vec::new();
    for same in conflict.chunk_by(|left, right| left.text.is_some() && left.text == right.text) {
        match &same[0].text {
            Some(text) if same.len() > MOST_NAMED / 2 => {
                named.push(format!("{} of the limits {text}", number(same.len())))
            }
            _ => named.extend(
                same.iter()
                    .map(|limit| format!("{} {}", limit.name, allowed(limit.least, limit.most))),
            ),
        }
    }
    if named.len() > MOST_NAMED {
        let rest = named.split_off(MOST_NAMED);
        named.push(format!("and {} more", number(rest.len())));
    }
    let conditions = &answer.problem.conditions;
    let choice = match (
        conditions.include.is_empty(),
        conditions.require.is_empty() && conditions.exclude.is_empty(),
    ) {
        (true, true) => "no choice",
        (false, true) => "no choice with what is included",
        (_, false) => "no choice under these conditions",
    };
    let goal = match &answer.finding {
        _ if answer.minimises() => " that reaches the target",
        MainFinding::Frontier(_) if answer.request.max_k.is_none() => "",
        _ => " within the budget",
    };
    let limits = if conflict.len() == 1 {
        "this limit"
    } else {
        "these limits together"
    };
    Some(format!(
        "No answer: {choice}{goal} keeps {limits}: {}",
        named.join("; ")
    ))
}

/// "at most 800", "exactly 5".
fn allowed(least: Option<Decimal>, most: Option<Decimal>) -> String {
    match (least, most) {
        (Some(least), Some(most)) if least == most => format!("exactly {}", number(most)),
        (Some(least), Some(most)) => format!("{} to {}", number(least), number(most)),
        (Some(least), None) => format!("at least {}", number(least)),
        (None, Some(most)) => format!("at most {}", number(most)),
        (None, None) => "any".into(),
    }
}

fn state(usage: &Usage) -> &'static str {
    match (usage.is_kept(), usage.binds) {
        (false, _) => "broken",
        (true, true) => "yes",
        (true, false) => "no",
    }
}

fn signed(worth: f64) -> String {
    match worth {
        0.0 => "0".into(),
        _ => format!(
            "about {}{}",
            if worth < 0.0 { "-" } else { "+" },
            number(worth.abs())
        ),
    }
}
