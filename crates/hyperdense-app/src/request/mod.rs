//! What is asked, and with which options.

mod options;
mod side;
mod spec;
mod subcommand;
mod task;
mod values;

use std::any::Any;

use hyperdense::Algorithm;
use hyperdense_io::ReadOptions;

pub use options::{OPTIONS, Request};
pub use side::Side;
pub use spec::Spec;
pub use subcommand::Subcommand;
pub use task::Task;
pub(crate) use task::{LAYERS, question_name};
pub use values::{Destination, HalfLife, Kind, Value, whole};

use crate::message::{Failure, Message};

/// The most UTF-16 units that Excel holds in a cell.
pub(crate) const LONGEST_CELL: usize = 32_767;

impl Request {
    /// A task with no option set.
    pub fn new(task: Task) -> Self {
        Self {
            task,
            ..Self::default()
        }
    }

    /// Sets an option by its name. One that may be repeated gains a value.
    ///
    /// # Errors
    /// If the option cannot take the value.
    pub fn set(&mut self, option: &Spec, value: Value) -> Result<(), Failure> {
        let typed = if let Value::Text(text) = &value {
            Some(text.to_string_lossy().into_owned())
        } else {
            None
        };
        self.given.push((option.name, value.in_words(option.kind)));
        // `holdout` takes a share or a span of time. Its own field holds only a share, so a span has a second one.
        if option.name == "holdout" {
            self.holdout_span = typed.as_deref().and_then(values::held_span);
            if self.holdout_span.is_some() {
                self.holdout = None;
                return Ok(());
            }
        }
        let outcome = match (option.kind, &typed) {
            (Kind::Choice(names), Some(typed)) if !names().contains(&typed.as_str()) => {
                Err(not_a_choice(typed, &names()))
            }
            _ => self.parse_into(option.name, value),
        };
        outcome.map_err(|reason| {
            let shown = typed.map(|typed| format!(" {typed:?}")).unwrap_or_default();
            let message = Message::plain(format!("invalid value{shown}"));
            message
                .and(&format!(" for `{}`: ", option.name))
                .and_plain(reason)
                .into()
        })
    }

    /// Refuses options that do not go with the task or with each other.
    pub(crate) fn check(&self) -> Result<(), Failure> {
        let given: Vec<_> = self
            .slots()
            .filter(|(option, slot)| {
                slot.is_given() || (option.name == "holdout" && self.holdout_span.is_some())
            })
            .map(|(option, _)| option)
            .collect();
        for option in &given {
            let name = option.name;
            if !option.tasks.contains(&self.task) {
                let tasks: Vec<_> = option.tasks.iter().map(|task| task.name()).collect();
                let own = self.task.name();
                let tasks = tasks.join(", ");
                return Err(Failure::usage(&format!(
                    "`{name}` does not apply to {own}, only to {tasks}"
                )));
            }
            if let Some(other) = given
                .iter()
                .find(|other| option.conflicts.contains(&other.name))
            {
                return Err(Failure::usage(&format!(
                    "`{name}` cannot be used with `{}`",
                    other.name
                )));
            }
        }
        self.check_needs()?;
        match self.sides().filter(|side| side.is_standard_input()).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage(
                "standard input can be read only once, but - is given twice",
            )),
        }
    }

    /// Refuses an option that lacks another which it needs.
    fn check_needs(&self) -> Result<(), Failure> {
        let has_other_algorithm = self
            .algorithm
            .is_some_and(|algorithm| algorithm != Algorithm::Auto);
        let faults = [
            (
                self.refit && !self.has_holdout(),
                "`refit` follows a test, so it needs `holdout` or `holdout_from`",
            ),
            (
                self.backtest.is_some() && !self.has_holdout(),
                "`backtest` needs the length of a period, such as `holdout=30d`",
            ),
            (
                self.replan && !self.explain,
                "`replan` adds to the explanation, so it needs `explain`",
            ),
            (
                self.replan && has_other_algorithm,
                "`replan` needs the default `algorithm`",
            ),
            (
                self.alternatives.is_some() && has_other_algorithm,
                "`alternatives` needs the default `algorithm`",
            ),
            (
                self.differ.is_some() && self.alternatives.is_none(),
                "`differ` needs `alternatives`, such as `alternatives=3`",
            ),
            (
                self.max_k.is_some() && self.task == Task::Evaluate && !self.in_order,
                "evaluate takes `max_k` only with `in_order`",
            ),
        ];
        if let Some((_, cause)) = faults.iter().find(|(is_fault, _)| *is_fault) {
            return Err(Failure::usage(cause));
        }
        Ok(())
    }

    /// Refuses an option that lacks a list which it needs. Python gives its lists only once the input has been read.
    pub(crate) fn check_lists(&self) -> Result<(), Failure> {
        if self.hops.is_some() && self.include.is_empty() && self.task != Task::Verify {
            return Err(Failure::usage(
                "`hops` needs `include`, from which it counts the hops",
            ));
        }
        let has_answer = !matches!(self.task, Task::Verify | Task::Convert);
        match (self.max_changes, &self.current) {
            (Some(_), None) if self.backtest.is_none() => Err(Failure::usage(
                "`max_changes` needs `current`, from which it counts the changes",
            )),
            (None, Some(_)) if !has_answer => Err(Failure::usage(&format!(
                "{} takes `current` only with `max_changes`",
                self.task.name()
            ))),
            _ => Ok(()),
        }
    }

    /// What is asked for, as the subcommand and the result name it.
    pub(crate) fn question_name(&self) -> &'static str {
        if self.layers {
            LAYERS
        } else {
            self.task.name()
        }
    }

    fn has_holdout(&self) -> bool {
        self.holdout.is_some() || self.holdout_span.is_some() || self.holdout_from.is_some()
    }

    /// Whether it needs what each row of an order log is worth, and not only what each vertex has sold in all.
    pub fn needs_rows(&self) -> bool {
        self.has_holdout() || self.robust || self.reading.by.is_some()
    }

    /// Whether it aims at later hyperedges, and so need not match a baseline on these.
    pub(crate) fn looks_ahead(&self) -> bool {
        self.robust || self.half_life.is_some()
    }

    /// Whether it includes vertices or limits their sums. Every item of the catalogue may then be chosen.
    pub(crate) fn has_limits(&self) -> bool {
        !self.include.is_empty() || !self.limit.is_empty() || self.max_changes.is_some()
    }

    /// The option to raise for a longer search.
    pub(crate) fn limit_name(&self) -> &'static str {
        if self.work_limit.is_some() {
            "work_limit"
        } else {
            "time_limit"
        }
    }

    /// The extension of the output file, in lower case.
    pub(crate) fn extension(&self) -> Option<String> {
        Some(self.output.as_ref()?.extension()?.to_str()?.to_lowercase())
    }

    /// Whether the result is to be written as a workbook.
    pub(crate) fn wants_workbook(&self) -> bool {
        let has_table = !matches!(self.task, Task::Info | Task::Verify);
        has_table && !(self.json || self.bed) && self.extension().as_deref() == Some("xlsx")
    }

    /// Whether the result is to be written as CSV.
    pub(crate) fn wants_csv(&self) -> bool {
        let has_table = !matches!(self.task, Task::Info | Task::Verify);
        let is_named_so = has_table && self.extension().as_deref() == Some("csv");
        (self.csv || is_named_so) && !(self.json || self.bed || self.wants_workbook())
    }

    /// Whether a web page is to be written, beside the result or as the result.
    pub(crate) fn wants_report(&self) -> bool {
        let has_page = matches!(
            self.task,
            Task::Densest | Task::MinUnion | Task::Frontier | Task::Order
        );
        self.report.is_some() || (has_page && self.names_a_page())
    }

    /// Whether the ending of the output asks for a web page, and no flag for another form.
    pub(crate) fn names_a_page(&self) -> bool {
        let has_form = self.json || self.csv || self.bed;
        !has_form && matches!(self.extension().as_deref(), Some("html" | "htm"))
    }

    /// Everything that is read.
    pub(crate) fn sides(&self) -> impl Iterator<Item = &Side> {
        self.slots().flat_map(|(_, slot)| {
            let slot: &dyn Any = slot;
            if let Some(one) = slot.downcast_ref::<Option<Side>>() {
                one.as_slice()
            } else if let Some(several) = slot.downcast_ref::<Vec<Side>>() {
                several.as_slice()
            } else {
                &[]
            }
        })
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let source = |side: &Option<Side>| side.as_ref().map(|side| side.source.clone());
        let mut options = self.reading.clone();
        options.header = options.header.or(self.no_header.then_some(false));
        options.day_first = options.day_first.or(self.month_first.then_some(false));
        options.decimal_comma = options
            .decimal_comma
            .or(self.decimal_point.then_some(false));
        options.fill_down = options.fill_down.or(self.no_fill_down.then_some(false));
        options.tolerance = self.missing.or(self.at_least).unwrap_or(options.tolerance);
        options
            .group_budgets
            .extend(self.group_budget.iter().cloned());
        options.substitutes = source(&self.substitutes);
        options.prerequisites = source(&self.prerequisites);
        options.groups = source(&self.groups);
        options.catalog = source(&self.catalog);
        options.costs = source(&self.costs);
        options.weights = source(&self.weights);
        options.aliases = source(&self.aliases);
        options.labels = source(&self.labels);
        options
    }
}

/// The value of an option that the task cannot do without.
pub(crate) fn needed<'a, Typed>(
    value: &'a Option<Typed>,
    name: &str,
) -> Result<&'a Typed, Failure> {
    value
        .as_ref()
        .ok_or_else(|| Failure::usage(&format!("`{name}` is missing")))
}

/// Why a value is none of the `names`, with the first of those that it may be a misspelling of.
fn not_a_choice(typed: &str, names: &[&str]) -> String {
    let nearest = names
        .iter()
        .find(|name| strsim::damerau_levenshtein(name, typed) <= typed.len().div_ceil(4));
    let hint = nearest
        .map(|name| format!("did you mean {name}? "))
        .unwrap_or_default();
    format!("{hint}The choices are {}", names.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_conflict_names_an_existing_option() {
        for option in OPTIONS {
            for &name in option.conflicts {
                let exists = OPTIONS.iter().any(|other| other.name == name);
                assert!(
                    exists,
                    "{} conflicts with {name}, which is no option",
                    option.name
                );
            }
        }
    }

    #[test]
    fn an_option_of_another_task_is_refused() {
        let request = Request {
            fill: true,
            ..Request::new(Task::Order)
        };
        assert_eq!(
            request.check().unwrap_err().to_string(),
            "fill does not apply to order, only to densest"
        );
    }
}
