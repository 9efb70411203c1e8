//! The extra solving that a report needs, so that printing one needs none.

use hyperdense::{Decimal, Settings};

use super::clock;
use super::compare::top_sellers_at;
use crate::answer::{Answer, Background, Finding};
use crate::message::Failure;

impl Answer {
    /// Finds what a report shows around a single answer, which may take a second. A request for a report does it too.
    ///
    /// # Errors
    /// If the solver refuses the input.
    pub fn prepare_report(&self) -> Result<(), Failure> {
        let (Finding::Choice(choice), None, false) =
            (&self.finding, self.background.get(), self.is_negative())
        else {
            return Ok(());
        };
        let (problem, asked, mut settings) = (&self.problem, &self.settings, Settings::default());
        (settings.seed, settings.threads, settings.interrupt) =
            (asked.seed, asked.threads, asked.interrupt.clone());
        settings.start = choice.solution.vertices.clone();
        settings.time_limit = Some(clock::for_curve(asked.time_limit));
        let reach = choice
            .budget()
            .unwrap_or(choice.solution.cost)
            .max(Decimal::ONE);
        let max_k = reach
            .checked_add(reach)
            .filter(|&max_k| max_k < problem.size().cost);
        let model = problem.model()?;
        let needs_reasons = self.explanation.is_none() && problem.content().unit().is_none();
        let explanation = needs_reasons
            .then(|| model.explain(&choice.solution.vertices))
            .transpose()?;
        let frontier = model.frontier(max_k, &settings)?;
        let top_sellers = top_sellers_at(
            self,
            &frontier
                .points
                .iter()
                .map(|point| point.k)
                .collect::<Vec<_>>(),
        )?;
        self.background.get_or_init(|| Background {
            frontier,
            top_sellers,
            explanation,
        });
        Ok(())
    }
}
