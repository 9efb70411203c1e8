//! The order of the hyperedges in time: where a holdout begins, and how fast the past fades.

use hyperdense::{Forecast, Holdout};

use super::Problem;
use crate::message::{Failure, Message};
use crate::request::{HalfLife, Request};

const SECONDS_PER_DAY: f64 = 86_400.0;

impl Problem {
    /// Sets aside the hyperedges that the request holds out.
    pub(super) fn hold_out(&mut self, request: &Request) -> Result<(), Failure> {
        let input = &self.dataset.input;
        let needs_order =
            request.holdout.is_some() || request.robust || request.half_life.is_some();
        if let Some(column) = input.unordered_time_column.as_ref().filter(|_| needs_order) {
            let note = Message::plain(format!(
                "the last rows are taken for the newest, but the dates in {column:?} do not rise"
            ));
            self.notes.push(
                note.remedy(&format!("time_column={column}"), "they give the order")
                    .into_note(),
            );
        }
        let holdout = match (request.holdout, &request.holdout_from, &input.times) {
            (Some(share), ..) => Holdout::new(self.graph()?, share, &self.options())?,
            (_, Some(_), None) => return Err(Failure::usage("`holdout_from` needs `time_column`")),
            (_, Some(from), Some(times)) => {
                let fault = |fault: &str| {
                    Message::new("`holdout_from` ").and_plain(format!("{from:?} {fault}"))
                };
                let kind = if times.are_dates() {
                    "is not a date, such as 2025-03-01"
                } else {
                    "is not a number, as the times are"
                };
                match times.count_before(from).ok_or_else(|| fault(kind))? {
                    0 => return Err(fault("leaves nothing earlier to choose on").into()),
                    kept if kept == times.values().len() => {
                        return Err(fault("is after the last hyperedge").into());
                    }
                    kept => Holdout::after(self.graph()?, kept, &self.options())?,
                }
            }
            _ => return Ok(()),
        };
        if self.dataset.sales.is_some() {
            return Err(Failure::usage(
                "a holdout needs the sales of each row, and those have been added up",
            ));
        }
        self.holdout = Some(holdout);
        Ok(())
    }

    /// How many units of the times make a day, if they are dates.
    pub(crate) fn day(&self) -> Option<f64> {
        self.dataset
            .input
            .times
            .as_ref()
            .filter(|times| times.are_dates())
            .map(|_| SECONDS_PER_DAY)
    }

    /// How to look ahead, if the request asks for that.
    pub(crate) fn forecast(&self, request: &Request) -> Result<Option<Forecast<'_>>, Failure> {
        let (mut forecast, count) = (Forecast::default(), self.size().edges);
        forecast.times = self
            .dataset
            .input
            .times
            .as_ref()
            .map(|times| &times.values()[..count]);
        let span = forecast
            .times
            .and_then(|times| Some(times.last()? - times.first()?))
            .unwrap_or(count as f64);
        forecast.half_life = match (request.half_life, self.day()) {
            (None, _) => None,
            (Some(HalfLife::Share(share)), _) => Some((share * span).max(f64::MIN_POSITIVE)),
            (Some(HalfLife::Days(_)), None) => {
                return Err(Failure::usage(
                    "this `half_life` needs a `time_column` of dates",
                ));
            }
            (Some(HalfLife::Days(amount) | HalfLife::Number(amount)), day) => {
                Some(amount * day.unwrap_or(1.0))
            }
        };
        forecast.validate = request.robust;
        Ok((request.robust || request.half_life.is_some()).then_some(forecast))
    }
}
