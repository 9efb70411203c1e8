//! Numbers and nouns for people.

use std::fmt::Display;

use hyperdense::Decimal;
use hyperdense_io::Format;

use crate::answer::Answer;
use crate::input::{InputSize, PosedProblem};

/// A column whose heading starts with one of these says what its rows are. Other headings, such as
/// `name` or `id`, would make poor nouns.
const VERTEX_NOUNS: [&str; 14] = [
    "product",
    "item",
    "article",
    "part",
    "ingredient",
    "word",
    "syscall",
    "feature",
    "skill",
    "author",
    "member",
    "gene",
    "package",
    "tag",
];
const EDGE_NOUNS: [&str; 16] = [
    "order",
    "invoice",
    "basket",
    "transaction",
    "receipt",
    "recipe",
    "drink",
    "cocktail",
    "program",
    "sentence",
    "phrase",
    "customer",
    "job",
    "task",
    "paper",
    "kit",
];

/// A column of weights whose heading holds one of these is money.
const MONEY_WORDS: [&str; 9] = [
    "sales", "revenue", "value", "price", "amount", "total", "margin", "profit", "spend",
];

/// How to speak of one input.
pub(super) struct Wording {
    /// A plural noun.
    pub(super) vertices: String,
    /// A plural noun.
    pub(super) edges: String,
    /// For intervals, what lengths are measured in.
    pub(super) unit: Option<&'static str>,
    pub(super) has_costs: bool,
    pub(super) has_weights: bool,
    pub(super) size: InputSize,
    /// Whether the weights are money, so that hyperedges are worth them.
    pub(super) is_money: bool,
    /// What goes before and after a weight.
    pub(super) affixes: [String; 2],
    pub(super) weight_places: u32,
    has_owned: bool,
    /// What the owned vertices complete by themselves.
    owned_weight: Decimal,
    is_first_part: bool,
}

impl Wording {
    pub(super) fn new(answer: &Answer) -> Self {
        let problem = &answer.problem;
        let size = answer.problem.size();

        let (vertices, edges) = nouns(answer);
        let unit = problem.content().unit();
        let heading = problem
            .dataset
            .weight_column()
            .unwrap_or_default()
            .to_lowercase();
        let given = answer.request.unit.as_deref().unwrap_or_default().trim();
        let is_sign = given
            .chars()
            .last()
            .is_some_and(|last| "$¢£¥€₹₩₽₺₪₫₱₦฿".contains(last));
        let is_code = given.len() == 3 && given.bytes().all(|letter| letter.is_ascii_uppercase());
        let after = if is_sign || given.is_empty() {
            String::new()
        } else {
            format!(" {given}")
        };
        let weight_places = problem.weight_places();
        Self {
            is_money: is_sign
                || is_code
                || (given.is_empty() && MONEY_WORDS.iter().any(|word| heading.contains(word))),
            affixes: [if is_sign { given.into() } else { String::new() }, after],
            weight_places: weight_places.unwrap_or(0),
            vertices,
            edges,
            unit,
            has_costs: unit.is_some() || problem.has_costs(),
            has_weights: weight_places.is_some(),
            size,
            has_owned: !problem.owned().is_empty(),
            owned_weight: answer.comparison.owned_weight,
            is_first_part: problem.holdout.is_some(),
        }
    }

    /// "6 of 36 products complete 10 of 30 orders (33.3%)".
    pub(super) fn outcome(&self, count: usize, cost: Decimal, weight: Decimal) -> String {
        let Self { vertices, size, .. } = self;
        let chosen = match self.unit {
            Some(unit) => format!(
                "{} {}{unit}",
                number(cost),
                if self.has_owned { "more " } else { "" }
            ),
            None if self.has_owned => format!(
                "{} more of the {} {vertices}",
                number(count),
                number(size.vertices)
            ),
            None => format!("{} of {} {vertices}", number(count), number(size.vertices)),
        };
        let price = if self.has_costs && self.unit.is_none() {
            format!(", costing {},", number(cost))
        } else {
            "".into()
        };
        let verb = if self.unit.is_some() {
            "cover"
        } else if count == 1 {
            "completes"
        } else {
            "complete"
        };
        let whole = if self.is_first_part { "the first " } else { "" };
        let total = self.part(weight, size.weight, whole);
        if self.owned_weight == Decimal::ZERO {
            return format!("{chosen}{price} {verb} {total}");
        }
        let gain = weight
            .checked_sub(self.owned_weight)
            .unwrap_or(Decimal::ZERO);
        let gained = if self.has_weights {
            format!("a further {}", self.amount(gain))
        } else {
            format!("{} more", number(gain))
        };
        format!("{chosen}{price} {verb} {gained}, which with what is owned makes {total}")
    }

    /// "10 of 30 orders (33.3%)". `which` goes before the total.
    pub(super) fn part(&self, weight: Decimal, total: Decimal, which: &str) -> String {
        let share = if total == Decimal::ZERO {
            "".into()
        } else {
            format!(" ({})", percent(weight, total))
        };
        let weight = self.amount(weight);
        let total = self.amount(total);
        let edges = &self.edges;
        if !self.has_weights {
            format!("{weight} of {which}{total} {edges}{share}")
        } else if self.is_money {
            format!("{edges} worth {weight} of {which}{total}{share}")
        } else {
            format!("{edges} that weigh {weight} of {which}{total}{share}")
        }
    }

    /// "7 products", "7 bases" or "a budget of 7".
    pub(super) fn cost(&self, cost: Decimal) -> String {
        match (self.unit, self.has_costs) {
            (None, true) => format!("a budget of {}", number(cost)),
            (unit, _) => counted(cost, unit.unwrap_or(&self.vertices)),
        }
    }

    /// A weight with its unit. Money shows its cents, even if they are zero.
    pub(super) fn amount(&self, weight: Decimal) -> String {
        let zeros = if self.is_money && self.weight_places == 2 {
            [".00", "0", ""][weight.places().min(2) as usize]
        } else {
            ""
        };
        let [before, after] = if self.has_weights {
            self.affixes.each_ref().map(String::as_str)
        } else {
            ["", ""]
        };
        format!("{before}{}{zeros}{after}", number(weight))
    }

    /// "10 orders", "orders worth €10" or "a weight of 10".
    pub(super) fn weight(&self, weight: Decimal) -> String {
        match (self.has_weights, self.is_money) {
            (true, true) => format!("{} worth {}", self.edges, self.amount(weight)),
            (true, false) => format!("a weight of {}", self.amount(weight)),
            (false, _) => counted(weight, &self.edges),
        }
    }

    /// What a column or an axis of costs measures.
    pub(super) fn cost_title(&self) -> String {
        capitalised(self.unit.unwrap_or(if self.has_costs {
            "budget"
        } else {
            &self.vertices
        }))
    }

    /// What a column or an axis of weights measures.
    pub(super) fn weight_title(&self) -> String {
        if !self.has_weights {
            return capitalised(&self.edges);
        }
        let title = if self.is_money { "Value" } else { "Weight" };
        match self.affixes.concat().trim() {
            "" => title.into(),
            unit => format!("{title} ({unit})"),
        }
    }
}

/// The plural nouns for vertices and for hyperedges: those of the request, of the headings, or else of the format.
fn nouns(answer: &Answer) -> (String, String) {
    let input = &answer.problem.dataset.input;
    let (vertices, edges) = match input.format {
        Format::Bed | Format::Intervals => ("segments", "intervals"),
        Format::Graph | Format::Dimacs => ("vertices", "edges"),
        Format::Lists
        | Format::Pairs
        | Format::Wide
        | Format::Columns
        | Format::Spmf
        | Format::Matrix
        | Format::Json => ("items", "sets"),
        _ => ("vertices", "hyperedges"),
    };
    answer.request.nouns.clone().unwrap_or_else(|| {
        (
            noun(&input.vertex_column, &VERTEX_NOUNS, vertices),
            noun(&input.edge_column, &EDGE_NOUNS, edges),
        )
    })
}

fn noun(column: &Option<String>, known: &[&str], otherwise: &str) -> String {
    let heading = column.as_deref().unwrap_or_default().to_lowercase();
    let is_about = |noun: &&&str| {
        let rest = heading
            .strip_prefix(**noun)
            .map(|rest| rest.trim_matches(|letter: char| !letter.is_alphabetic()));
        rest.is_some_and(|rest| {
            ["", "s", "id", "no", "nr", "number", "name", "code"].contains(&rest)
        })
    };
    known
        .iter()
        .find(is_about)
        .map_or(otherwise.into(), |noun| format!("{noun}s"))
}

/// An amount with a noun whose singular is not known.
fn counted(amount: Decimal, plural: &str) -> String {
    if amount == Decimal::ONE {
        format!("1 of the {plural}")
    } else {
        format!("{} {plural}", number(amount))
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// A non-negative number with all its digits, and commas between the thousands.
pub fn number(number: impl Display) -> String {
    let mut text = number.to_string();
    let whole = text.find('.').unwrap_or(text.len());
    for position in (1..whole).rev().skip(2).step_by(3) {
        text.insert(position, ',');
    }
    text
}

/// A hyperedge in a table. A mark sets a mere position off from the numbers around it.
pub(super) fn edge_label(problem: &PosedProblem, edge: u32) -> String {
    let mark = if problem.has_edge_titles() { "" } else { "#" };
    format!("{mark}{}", problem.edge_title(edge))
}

/// A density to four decimal places, or with an exponent if that would hide it.
pub(super) fn density(density: f64) -> String {
    if 0.0 < density && density < 5e-5 {
        return format!("{density:.1e}");
    }
    number(Decimal::new((density * 1e4).round() as u128, 4))
}

/// A bound on a density, which is rounded up so that it still holds.
pub(super) fn density_bound(bound: f64) -> String {
    let last_place = if 0.0 < bound && bound < 5e-5 {
        10f64.powf(bound.log10().floor() - 1.0)
    } else {
        1e-4
    };
    density(bound + last_place / 2.0)
}

/// A share to one decimal place, which is 0% or 100% only if it is exactly that.
pub(super) fn percent(part: Decimal, whole: Decimal) -> String {
    let tenths = (1000.0 * part.to_f64() / whole.to_f64()).round();
    match part {
        _ if part == whole => "100%".into(),
        Decimal::ZERO => "0%".into(),
        _ if tenths < 1.0 => "under 0.1%".into(),
        _ if tenths > 999.0 => "over 99.9%".into(),
        _ => format!("{}%", tenths / 10.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_on_a_density_is_rounded_up_in_its_last_digit() {
        let written = [1.234_51, 0.000_21, 1.21e-7].map(density_bound);
        assert_eq!(written, ["1.2346", "0.0003", "1.3e-7"]);
    }

    #[test]
    fn thousands_are_grouped_and_decimals_are_not() {
        let written = ["0", "999", "1000", "123456", "1234567.8912"].map(number);
        assert_eq!(written, ["0", "999", "1,000", "123,456", "1,234,567.8912"]);
    }

    #[test]
    fn only_nothing_is_0_percent_and_only_all_is_100() {
        let written =
            [0, 1, 33_333, 99_999, 100_000].map(|part| percent(part.into(), 100_000.into()));
        assert_eq!(written, ["0%", "under 0.1%", "33.3%", "over 99.9%", "100%"]);
    }

    #[test]
    fn only_a_heading_that_names_its_rows_gives_a_noun() {
        let headings = ["InvoiceNo", "order_id", "Orders", "name", "kitchen"];
        let nouns = headings.map(|heading| noun(&Some(heading.into()), &EDGE_NOUNS, "sets"));
        assert_eq!(nouns, ["invoices", "orders", "orders", "sets", "sets"]);
    }
}
