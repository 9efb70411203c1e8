//! The extra solving that a report needs, so that printing one needs none.

use std::time::Duration;

use hyperdense::{Decimal, Settings};

use super::compare::top_sellers_at;
use super::plan::time_for_curve;
use crate::answer::{Answer, Background, MainFinding};
use crate::message::{Failure, Message};

impl Answer {
    /// Finds what a report shows around a single answer, which may take a second. A request for a report does it too.
    ///
    /// # Errors
    /// If the solver refuses the input, or the hyperedges have stayed in a database.
    pub fn prepare_report(&self) -> Result<(), Failure> {
        if self.problem.dataset.database.is_some() {
            return Err(Failure::usage(
                "a report lists hyperedges, and those of this result have stayed in their database",
            ));
        }
        if self.is_negative() || self.background.get().is_some() {
            return Ok(());
        }
        add_background(self, Some(time_for_curve(self.settings.time_limit)))
    }
}

/// Gives a single answer a quick frontier up to twice its size, and its reasons.
pub(super) fn add_background(answer: &Answer, time_limit: Option<Duration>) -> Result<(), Failure> {
    let MainFinding::Choice(choice) = &answer.finding else {
        return Ok(());
    };
    let problem = &answer.problem;
    let mut settings = Settings::default();
    settings.seed = answer.settings.seed;
    settings.threads = answer.settings.threads;
    settings.interrupt = answer.settings.interrupt.clone();
    settings.start = choice.solution.vertices.clone();
    settings.baselines = answer.settings.baselines.clone();
    settings.time_limit = time_limit;
    let size = choice
        .budget()
        .unwrap_or(choice.solution.cost)
        .max(Decimal::ONE);
    let max_k = size
        .checked_add(size)
        .filter(|&max_k| max_k < problem.size().cost);

    let model = problem.model()?;
    let needs_reasons = answer.explanation.is_none() && problem.content().unit().is_none();
    let mut explanation = None;
    if needs_reasons {
        explanation = model.explain_within(&choice.solution.vertices, &settings)?;
    }
    let mut frontier = None;
    if !problem.conditions.connected {
        frontier = Some(model.frontier(max_k, &settings)?);
    }
    let points = frontier.iter().flat_map(|frontier| &frontier.points);
    let budgets: Vec<Decimal> = points.map(|point| point.k).collect();
    let top_sellers = top_sellers_at(answer, &budgets)?;
    answer.background.get_or_init(|| Background {
        frontier,
        top_sellers,
        explanation,
    });
    Ok(())
}

pub(super) fn note_if_unanswered(answer: &mut Answer) {
    if answer.is_negative() {
        answer
            .problem
            .notes
            .push(Message::new("there is no answer, so no report was written"));
    }
}
