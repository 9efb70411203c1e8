//! Plans each of the last periods from the hyperedges before it, as it would have been planned at the time.

use hyperdense::Question;

use super::compare::{completed, keeps_conditions, size_of_selection};
use super::plan::TimedJob;
use super::refit;
use super::search::{Guidance, cut_short_note};
use crate::answer::{Answer, Backtest, Completed, Period, Rival};
use crate::input::{PosedProblem, VertexList, without};
use crate::message::{Failure, Message};
use crate::request::Request;

/// The answer to the request itself, with a backtest over so many periods.
pub(super) fn answer(
    job: TimedJob,
    problem: PosedProblem,
    count: usize,
) -> Result<Answer, Failure> {
    let request = job.request;
    let held = problem.period(request, count)?.held.start..problem.content().size().edges;
    // Without a cap on changes, the lists before it have no bearing on the last, which is then the answer itself.
    let reuses_answer = request.max_changes.is_none();
    let periods = if reuses_answer { 2..=count } else { 1..=count };
    let mut solves_left = periods.clone().count() + if request.refit { 2 } else { 1 };
    let mut so_far = PeriodsSoFar::new(request, problem.current.clone());
    for back in periods.rev() {
        let period =
            problem.of_period(request, problem.period(request, back)?, so_far.list.clone())?;
        so_far.add(&job.run_aside(1.0 / solves_left as f64, period, Guidance::None)?)?;
        solves_left -= 1;
    }

    let mut answer = refit::answer(job, problem, refit::ForBoth::default())?;
    if answer.is_negative() {
        return Ok(answer);
    }
    if reuses_answer && let Some(last) = answer.tested() {
        so_far.add(last)?;
    }
    if so_far.is_cut_short
        && !answer
            .finding
            .smoothing()
            .is_some_and(|own| own.is_cut_short)
    {
        answer.problem.notes.push(cut_short_note(request));
    }
    let total = Completed::joined(&so_far.completed).score(&answer.problem, held);
    answer.backtest = Some(Backtest {
        periods: so_far.periods,
        total,
    });
    Ok(answer)
}

/// The periods that have been planned, and the lists from which the next one starts.
struct PeriodsSoFar<'a> {
    request: &'a Request,
    /// The list that was in use at the start, which as a rival never changes.
    first: Option<VertexList>,
    /// The newest list.
    list: Option<VertexList>,
    /// The newest list of each ranking. Under a cap on changes, each moves on from its own.
    rankings: [(Rival, Option<VertexList>); 2],
    periods: Vec<Period>,
    completed: Vec<Completed>,
    is_cut_short: bool,
}

impl<'a> PeriodsSoFar<'a> {
    fn new(request: &'a Request, first: Option<VertexList>) -> Self {
        Self {
            request,
            list: first.clone(),
            rankings: [Rival::Popularity, Rival::TopSellers].map(|rival| (rival, first.clone())),
            first,
            periods: Vec::new(),
            completed: Vec::new(),
            is_cut_short: false,
        }
    }

    /// Takes in the answer for the next period.
    fn add(&mut self, answer: &Answer) -> Result<(), Failure> {
        let problem = &answer.problem;
        let held = problem.held().unwrap_or_default();
        let first_time = || Some(problem.dates(&held)?[0].clone());
        let from = problem
            .holdout_from
            .clone()
            .or_else(first_time)
            .unwrap_or((held.start + 1).to_string());
        if answer.is_negative() {
            let cause =
                Message::new("`backtest` found no list for the period from ").and_plain(from);
            return Err(cause
                .and(" that meets the question, the rules and the limits")
                .into());
        }
        let list = VertexList::counted(answer.finding.vertices().into_owned());
        let completed = completed(problem, &list.vertices, &self.rivals(answer)?)?;
        let before = self.list.take().unwrap_or_default();
        self.periods.push(Period {
            from,
            score: completed.score(problem, held),
            added: without(&list.vertices, &before.vertices),
            removed: without(&before.vertices, &list.vertices),
            absent: before.absent,
        });
        self.completed.push(completed);
        self.list = Some(list);
        self.is_cut_short |= answer
            .finding
            .smoothing()
            .is_some_and(|own| own.is_cut_short);
        Ok(())
    }

    /// The list of each rival that keeps the size of the answer, the rules and the limits.
    fn rivals(&mut self, answer: &Answer) -> Result<Vec<(Rival, Vec<u32>)>, Failure> {
        let problem = &answer.problem;
        let budget = size_of_selection(answer).unwrap_or_default();
        let is_fair =
            |counted: &hyperdense::Evaluation| counted.cost <= budget && keeps_conditions(counted);
        let mut rivals = Vec::new();
        for ((rival, before), scores) in self.rankings.iter_mut().zip([None, problem.sales()]) {
            if *rival == Rival::TopSellers && scores.is_none() {
                continue;
            }
            let model = problem.search_model_after(self.request, before.as_ref())?;
            let counted =
                model.evaluate(&model.top(scores.as_deref(), Question::Densest { budget })?)?;
            if is_fair(&counted) {
                *before = Some(VertexList::counted(counted.vertices.clone()));
                rivals.push((*rival, counted.vertices));
            }
        }
        if let Some(first) = &self.first
            && is_fair(
                &problem
                    .model_after(self.request, Some(first))?
                    .evaluate(&first.vertices)?,
            )
        {
            rivals.push((Rival::Current, first.vertices.clone()));
        }
        Ok(rivals)
    }
}
