//! A request as a plan: the steps that make its answer, and the time that each solve among them may take.
//!
//! The plan of a plain question has one solve. Alternatives, a replan, the proofs of a frontier and the curve of a report
//! are further solves. The other steps only pass over the input, and time is set aside for them so that the process ends
//! within its limit.

use std::time::{Duration, Instant};

use hyperdense::{Question, Settings};

use super::search::Guidance;
use super::settings::baselines;
use super::{certify, compare, follow_ups, report, search, verify};
use crate::answer::{Answer, MainFinding};
use crate::input::PosedProblem;
use crate::message::Failure;
use crate::request::{Request, Task, needed};

const DEFAULT_LIMIT: Duration = Duration::from_secs(10);
/// Starting and ending a process, and printing a small result.
const OVERHEAD: Duration = Duration::from_millis(8);
/// One pass over the input after solving, to write, explain, hash or pack it, takes about this for each incidence.
const PASS_PER_INCIDENCE: Duration = Duration::from_nanos(12);
/// A report's curve gets a quarter of the time for solving, but no more than this.
const LONGEST_CURVE: Duration = Duration::from_secs(1);
/// However many alternatives there are, they get no more time than so many first answers.
const MOST_SHARES_OF_ALTERNATIVES: usize = 3;

/// A request with its settings, and the moment from which its time limit counts.
#[derive(Clone, Copy)]
pub(super) struct TimedJob<'a> {
    pub(super) request: &'a Request,
    pub(super) settings: &'a Settings,
    pub(super) started: Instant,
}

impl TimedJob<'_> {
    /// Makes a plan for a problem, and runs it.
    pub(super) fn run(self, problem: PosedProblem, guidance: Guidance) -> Result<Answer, Failure> {
        let mut settings = self.settings.clone();
        if self.request.task.searches() && !self.request.looks_ahead() {
            settings.baselines = baselines(&problem);
        }
        let plan = WorkPlan::new(self.request, &problem, self.started)?;
        // `info` needs no finding, and the first step of any other plan puts its own in this place.
        let mut answer = Answer::new(self.request.clone(), problem, settings, MainFinding::Info);
        plan.run(&mut answer, self.started, guidance)?;
        Ok(answer)
    }

    /// The same for one of several solves, with a share of the time that is left. Nothing of it is shown but its
    /// figures, so it takes the same course whichever outputs are asked for.
    pub(super) fn run_aside(
        self,
        share: f64,
        problem: PosedProblem,
        guidance: Guidance,
    ) -> Result<Answer, Failure> {
        let request = Request {
            explain: false,
            replan: false,
            alternatives: None,
            ..self.request_within(share)
        };
        let mut settings = self.settings.clone();
        settings.progress = None;
        TimedJob {
            request: &request,
            settings: &settings,
            started: Instant::now(),
        }
        .run(problem, guidance)
    }

    /// The request with a share of the time that is left, and with no file to write.
    pub(super) fn request_within(self, share: f64) -> Request {
        Request {
            time_limit: Some(self.share_of_time(share)),
            output: None,
            report: None,
            ..self.request.clone()
        }
    }

    pub(super) fn share_of_time(self, share: f64) -> Duration {
        let left = self
            .request
            .time_limit
            .unwrap_or(DEFAULT_LIMIT)
            .saturating_sub(self.started.elapsed());
        Duration::try_from_secs_f64(left.as_secs_f64() * share).unwrap_or(Duration::MAX)
    }
}

/// One part of the work on a request. The first step of a plan makes the finding, and each later one adds to it.
#[derive(Clone, Copy)]
pub(super) enum PlanStep {
    Search(Question),
    Evaluate,
    Verify,
    /// Makes a certificate of the evidence that the search has recorded.
    Certify,
    /// Solves budgets of a frontier again, with evidence.
    ProveFrontier,
    Explain,
    /// Solves again without each chosen vertex.
    Replan,
    /// Finds so many more answers.
    Alternatives(usize),
    /// Scores the finding on the hyperedges that were held out.
    ScoreLater,
    /// Counts the baselines, and what is used of each limit.
    Compare,
    /// Solves the budgets around a single answer, for the slider of a report.
    ReportCurve,
    /// Sets time aside for the page, which the caller writes afterwards.
    TimeForReport,
    /// The same for the worths in a workbook.
    TimeForWorkbook,
}

pub(super) struct WorkPlan {
    entries: Vec<TimedStep>,
    /// How much longer the search could have been if only its answer had been asked for.
    reserve: Duration,
}

struct TimedStep {
    step: PlanStep,
    /// How long it may solve, or `None` for as long as it likes.
    time_limit: Option<Duration>,
}

/// What remains of the time that is `left`, once these steps have made their passes over the input.
fn time_for_solves(left: Duration, steps: &[PlanStep], problem: &PosedProblem) -> Duration {
    let passes: usize = steps.iter().map(|step| step.passes(problem)).sum();
    let aside = OVERHEAD + PASS_PER_INCIDENCE.mul_f64((passes * problem.content().bulk()) as f64);
    // A guess at the time for the passes must never leave the solves with none.
    left - aside.min(left / 2)
}

impl WorkPlan {
    /// The plan for a request whose time limit counts from `started`.
    pub(super) fn new(
        request: &Request,
        problem: &PosedProblem,
        started: Instant,
    ) -> Result<Self, Failure> {
        let steps: Vec<PlanStep> = first_step(request, problem)?
            .into_iter()
            .chain(later_steps(request, problem))
            .collect();
        // Under a work limit a run must repeat, whatever is asked for beside the answer. So the later steps then take
        // no time from the search, and may end after the time limit.
        let sharing = if request.work_limit.is_some() {
            &steps[..1]
        } else {
            &steps[..]
        };

        let deadline = started.checked_add(request.time_limit.unwrap_or(DEFAULT_LIMIT));
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let left_by = |steps: &[PlanStep]| left.map(|left| time_for_solves(left, steps, problem));
        let for_solving = left_by(sharing);

        let for_curve = if sharing
            .iter()
            .any(|step| matches!(step, PlanStep::ReportCurve))
        {
            time_for_curve(for_solving)
        } else {
            Duration::ZERO
        };
        let time_shares: u32 = steps.iter().map(|step| step.time_shares()).sum();
        let part = |step: PlanStep| {
            for_solving.map(|time| {
                time.saturating_sub(for_curve) / time_shares.max(1) * step.time_shares()
            })
        };
        let for_search = if request.work_limit.is_some() {
            for_solving
        } else {
            part(steps[0])
        };
        let alone = left_by(&sharing[..1]);
        let entry = |&step: &PlanStep| TimedStep {
            step,
            time_limit: match step {
                PlanStep::Search(_) => for_search,
                PlanStep::ReportCurve => Some(time_for_curve(for_solving)),
                _ => part(step),
            },
        };
        Ok(Self {
            entries: steps.iter().map(entry).collect(),
            reserve: alone
                .zip(for_search)
                .map_or(Duration::ZERO, |(alone, own)| alone.saturating_sub(own)),
        })
    }

    /// The plan that completes a finding which needed no search here. Its request asks for no further solve.
    pub(super) fn after_finding(request: &Request, problem: &PosedProblem) -> Self {
        let entry = |step| TimedStep {
            step,
            time_limit: None,
        };
        Self {
            entries: later_steps(request, problem)
                .into_iter()
                .map(entry)
                .collect(),
            reserve: Duration::ZERO,
        }
    }

    pub(super) fn run(
        &self,
        answer: &mut Answer,
        started: Instant,
        guidance: Guidance,
    ) -> Result<(), Failure> {
        // What a solve leaves of its time goes to the next.
        let mut spare = Duration::ZERO;
        for &TimedStep {
            step,
            mut time_limit,
        } in &self.entries
        {
            let is_sharing = step.time_shares() > 0;
            if is_sharing {
                time_limit = time_limit.map(|limit| limit.saturating_add(spare));
            }
            let begun = Instant::now();
            match step {
                PlanStep::Search(question) => {
                    answer.settings.time_limit = time_limit;
                    search::run(answer, question, self.reserve, guidance)?;
                    answer.elapsed = started.elapsed();
                }
                PlanStep::Evaluate => search::evaluate(answer)?,
                PlanStep::Verify => {
                    answer.finding =
                        MainFinding::Verdict(verify::check(&answer.request, &answer.problem)?)
                }
                PlanStep::Certify => certify::single(answer)?,
                PlanStep::ProveFrontier => certify::frontier(answer, time_limit)?,
                PlanStep::TimeForReport => report::note_if_unanswered(answer),
                PlanStep::TimeForWorkbook => {}
                // The remaining steps are about a selection, so they are skipped if there is no answer.
                _ if answer.is_negative() => {}
                PlanStep::Explain => search::explain(answer)?,
                PlanStep::Replan => follow_ups::replan(answer, time_limit)?,
                PlanStep::Alternatives(count) => {
                    follow_ups::alternatives(answer, count, time_limit)?
                }
                PlanStep::ScoreLater => answer.later = search::score_later(answer)?,
                PlanStep::Compare => {
                    answer.usages = compare::usages(answer)?;
                    answer.comparison = compare::compare(answer)?;
                }
                PlanStep::ReportCurve => report::add_background(answer, time_limit)?,
            }
            if is_sharing {
                spare = time_limit
                    .unwrap_or_default()
                    .saturating_sub(begun.elapsed());
            }
        }
        Ok(())
    }
}

/// What the curve of a report gets of the time for solving.
pub(super) fn time_for_curve(time: Option<Duration>) -> Duration {
    time.map_or(LONGEST_CURVE, |time| LONGEST_CURVE.min(time / 4))
}

impl PlanStep {
    /// The solves of a plan share their time in proportion to these numbers.
    fn time_shares(self) -> u32 {
        match self {
            Self::Search(_) | Self::ProveFrontier | Self::Replan => 1,
            Self::Alternatives(count) => count.min(MOST_SHARES_OF_ALTERNATIVES) as u32,
            _ => 0,
        }
    }

    /// About how many passes over the input it takes, with those that write its results.
    fn passes(self, problem: &PosedProblem) -> usize {
        match self {
            Self::Search(Question::Frontier { .. } | Question::Order { .. } | Question::Layers) => {
                5
            }
            Self::Search(_) | Self::Evaluate | Self::Verify => 1,
            Self::Certify | Self::ProveFrontier => 7,
            Self::Explain | Self::TimeForReport | Self::TimeForWorkbook => 16,
            Self::ScoreLater => 9,
            Self::Replan | Self::Alternatives(_) => 4,
            Self::Compare => {
                let has_sales =
                    problem.dataset.input.line_values.is_some() || problem.dataset.sales.is_some();
                // Each count under limits first makes their rows.
                let passes = if problem.limits().is_empty() { 2 } else { 3 };
                passes * (usize::from(has_sales) + usize::from(problem.current.is_some()))
            }
            Self::ReportCurve => 0,
        }
    }
}

/// The step that makes the finding. `info` needs none.
fn first_step(request: &Request, problem: &PosedProblem) -> Result<Option<PlanStep>, Failure> {
    Ok(Some(match request.task {
        Task::Evaluate => {
            needed(&request.selection, "selection")?;
            PlanStep::Evaluate
        }
        Task::Verify => PlanStep::Verify,
        Task::Info | Task::Convert => return Ok(None),
        _ => PlanStep::Search(search::question(request, &problem.dataset)?),
    }))
}

fn later_steps(request: &Request, problem: &PosedProblem) -> Vec<PlanStep> {
    let mut steps = Vec::new();
    if request.certificate.is_some() {
        steps.push(if request.task == Task::Frontier {
            PlanStep::ProveFrontier
        } else {
            PlanStep::Certify
        });
    }
    if request.explain {
        steps.push(PlanStep::Explain);
    }
    if let Some(count) = request.alternatives {
        steps.push(PlanStep::Alternatives(count as usize));
    }
    if request.replan {
        steps.push(PlanStep::Replan);
    }
    if problem.holdout.is_some() {
        steps.push(PlanStep::ScoreLater);
    }
    steps.push(PlanStep::Compare);
    if request.wants_report() {
        if matches!(request.task, Task::Densest | Task::MinUnion) {
            steps.push(PlanStep::ReportCurve);
        }
        steps.push(PlanStep::TimeForReport);
    }
    if request.wants_workbook() && !request.explain {
        steps.push(PlanStep::TimeForWorkbook);
    }
    steps
}

#[cfg(test)]
mod tests {
    use hyperdense_io::Source;

    use super::*;
    use crate::input::Dataset;

    /// The seconds that each solve of a plan may take, where 100 are left for all.
    fn seconds(task: Task, change: impl Fn(&mut Request)) -> Vec<f64> {
        let mut request = Request::new(task);
        request
            .file
            .push(Source::bytes("sets.txt", "a b\nb c\n").into());
        request.budget = (task == Task::Densest).then(|| 2.into());
        request.time_limit = Some(Duration::from_secs(100));
        change(&mut request);
        let dataset = Dataset::read(&request).unwrap();
        let problem = PosedProblem::new(&request, dataset.into()).unwrap();
        let plan = WorkPlan::new(&request, &problem, Instant::now()).unwrap();
        let limits = plan.entries.iter().filter_map(|entry| entry.time_limit);
        limits
            .filter(|limit| !limit.is_zero())
            .map(|limit| limit.as_secs_f64().round())
            .collect()
    }

    #[test]
    fn the_solves_of_a_plan_share_the_time_limit() {
        let with_report = |request: &mut Request| request.report = Some("page.html".into());
        let with_certificate =
            |request: &mut Request| request.certificate = Some("proof.json".into());
        assert_eq!(seconds(Task::Densest, |_| {}), [100.0]);
        assert_eq!(seconds(Task::Densest, with_report), [99.0, 1.0]);
        assert_eq!(seconds(Task::Frontier, with_certificate), [50.0, 50.0]);
    }

    #[test]
    fn many_alternatives_leave_the_first_answer_a_fair_part() {
        let with = |count, replan| {
            seconds(Task::Densest, |request| {
                request.alternatives = Some(count);
                request.explain = replan;
                request.replan = replan;
            })
        };
        assert_eq!(with(1, false), [50.0, 50.0]);
        assert_eq!(with(900, false), [25.0, 75.0]);
        assert_eq!(with(2, true), [25.0, 50.0, 25.0]);
    }

    #[test]
    fn under_a_work_limit_the_search_keeps_all_of_its_time() {
        let with_everything = |request: &mut Request| {
            request.work_limit = Some(1000);
            request.report = Some("page.html".into());
            request.certificate = Some("proof.json".into());
        };
        assert_eq!(seconds(Task::Densest, with_everything), [100.0, 1.0]);
        assert_eq!(seconds(Task::Frontier, with_everything), [100.0, 50.0]);
    }
}
