//! The order of the hyperedges in time: where a holdout begins, and how fast the past fades.

use std::borrow::Cow;
use std::ops::Range;

use hyperdense::{Forecast, Holdout};
use hyperdense_io::Times;

use super::PosedProblem;
use crate::message::{Failure, Message};
use crate::request::{HalfLife, Request};

const SECONDS_PER_DAY: f64 = 86_400.0;

/// The hyperedges of one period that is held out.
pub(crate) struct HoldoutCut {
    pub(crate) held: Range<usize>,
    /// The date or the number at which it begins, unless it is a share.
    pub(crate) from: Option<String>,
}

/// What a forecast borrows.
pub(crate) struct History<'a> {
    times: Option<Vec<f64>>,
    line_values: Option<Cow<'a, [f64]>>,
    half_life: Option<f64>,
    validate: bool,
}

impl History<'_> {
    pub(crate) fn forecast(&self) -> Forecast<'_> {
        let mut forecast = Forecast::default();
        forecast.times = self.times.as_deref();
        forecast.line_values = self.line_values.as_deref();
        forecast.half_life = self.half_life;
        forecast.validate = self.validate;
        forecast
    }
}

impl PosedProblem {
    /// Sets aside the hyperedges that the request holds out.
    pub(super) fn hold_out(&mut self, request: &Request) -> Result<(), Failure> {
        let needs_order = request.holdout.is_some() || request.looks_ahead();
        if needs_order && let Some(column) = &self.dataset.input.unordered_time_column {
            let note = Message::plain(format!(
                "the last rows are taken for the newest, but the dates in {column:?} do not rise"
            ));
            self.notes.push(
                note.remedy(&format!("time_column={column}"), "they give the order")
                    .into_note(),
            );
        }
        if let Some(share) = request.holdout {
            self.holdout = Some(Holdout::new(self.graph()?, share, &self.options())?);
        } else if request.holdout_span.is_some() {
            self.cut_at(self.period(request, 1)?)?;
        } else if let Some(from) = &request.holdout_from {
            self.cut_at(self.cut_from(from)?)?;
        }
        if self.holdout.is_some() && self.dataset.sales.is_some() {
            return Err(Failure::usage(
                "a holdout needs the sales of each row, and those have been added up",
            ));
        }
        Ok(())
    }

    pub(super) fn cut_at(&mut self, cut: HoldoutCut) -> Result<(), Failure> {
        self.holdout = Some(Holdout::within(self.graph()?, cut.held, &self.options())?);
        self.holdout_from = cut.from;
        Ok(())
    }

    fn cut_from(&self, from: &str) -> Result<HoldoutCut, Failure> {
        let times = self
            .times()
            .ok_or_else(|| Failure::usage("`holdout_from` needs `time_column`"))?;
        let fault =
            |fault: &str| Message::new("`holdout_from` ").and_plain(format!("{from:?} {fault}"));
        let kind = if times.are_dates() {
            "is not a date, such as 2025-03-01"
        } else {
            "is not a number, as the times are"
        };
        match times.count_before(from).ok_or_else(|| fault(kind))? {
            0 => Err(fault("leaves nothing earlier to choose on").into()),
            kept if kept == times.values().len() => {
                Err(fault("is after the last hyperedge").into())
            }
            kept => Ok(HoldoutCut {
                held: kept..times.values().len(),
                from: Some(from.into()),
            }),
        }
    }

    /// One of the periods that are as long as the request's holdout. The last is 1 `back`.
    pub(crate) fn period(&self, request: &Request, back: usize) -> Result<HoldoutCut, Failure> {
        let count = self.content().size().edges;
        let cut = match (request.holdout, request.holdout_span) {
            (_, Some(span)) => {
                let needs_times = || {
                    Failure::usage(
                        "a span for `holdout` needs `time_column`; a share is written as 0.2 or 20%",
                    )
                };
                let times = self.times().ok_or_else(needs_times)?;
                let span = self.length_of(span, "holdout", 0.0)?;
                let start = |back| times.start_of_last(span, back);
                let before = |from: &Option<String>| {
                    from.as_ref()
                        .and_then(|from| times.count_before(from))
                        .unwrap_or(0)
                };
                let from = start(back);
                let end = if back == 1 {
                    count
                } else {
                    before(&start(back - 1))
                };
                HoldoutCut {
                    held: before(&from)..end,
                    from,
                }
            }
            (share, None) => {
                let length = hyperdense::held_out(share.unwrap_or_default(), count) as usize;
                HoldoutCut {
                    held: count.saturating_sub(length * back)
                        ..count.saturating_sub(length * (back - 1)),
                    from: None,
                }
            }
        };
        match cut.held.start {
            0 if back == 1 => Err(Failure::usage(
                "`holdout` spans all of the input, and leaves nothing to choose on; give a shorter span, or a share such as 25%",
            )),
            0 => Err(Failure::usage(&format!(
                "{back} periods span all of the input, and leave nothing to choose on; lower `backtest` or `holdout`"
            ))),
            _ => Ok(cut),
        }
    }

    /// The hyperedges that are held out.
    pub(crate) fn held(&self) -> Option<Range<usize>> {
        let holdout = self.holdout.as_ref()?;
        let kept = holdout.earlier.edge_count();
        Some(kept..kept + holdout.later_edges)
    }

    pub(crate) fn times(&self) -> Option<&Times> {
        self.dataset.input.times.as_ref()
    }

    /// The number that a hyperedge has in the input, by which its time is known.
    pub(crate) fn in_input(&self, edge: usize) -> usize {
        self.part
            .as_ref()
            .map_or(edge, |part| part.edges[edge] as usize)
    }

    /// The dates or numbers of the first and the last of these hyperedges.
    pub(crate) fn dates(&self, edges: &Range<usize>) -> Option<[String; 2]> {
        if edges.is_empty() {
            return None;
        }
        let times = self.times()?;
        Some([edges.start, edges.end - 1].map(|edge| times.text(self.in_input(edge))))
    }

    /// How many units of the times make a day, if they are dates.
    pub(crate) fn day(&self) -> Option<f64> {
        self.times()?.are_dates().then_some(SECONDS_PER_DAY)
    }

    /// The span of an `option` in the unit of the times. A share is one of the `whole`.
    fn length_of(&self, span: HalfLife, option: &str, whole: f64) -> Result<f64, Failure> {
        match (span, self.day()) {
            (HalfLife::Share(share), _) => Ok((share * whole).max(f64::MIN_POSITIVE)),
            (HalfLife::Days(_), None) => Err(Failure::usage(&format!(
                "this `{option}` needs a `time_column` of dates"
            ))),
            (HalfLife::Days(amount) | HalfLife::Number(amount), day) => {
                Ok(amount * day.unwrap_or(1.0))
            }
        }
    }

    /// What it takes to look ahead from the hyperedges that questions see.
    pub(crate) fn history(&self, request: &Request) -> Result<History<'_>, Failure> {
        let count = self.size().edges;
        let seen = |times: &Times| {
            (0..count)
                .map(|edge| times.values()[self.in_input(edge)])
                .collect()
        };
        let times: Option<Vec<f64>> = self.times().map(seen);
        let whole = times
            .as_ref()
            .and_then(|times| Some(times.last()? - times.first()?));
        let half_life = request
            .half_life
            .map(|span| self.length_of(span, "half_life", whole.unwrap_or(count as f64)));
        Ok(History {
            times,
            line_values: if request.robust {
                self.line_values()
            } else {
                None
            },
            half_life: half_life.transpose()?,
            validate: request.robust,
        })
    }
}
