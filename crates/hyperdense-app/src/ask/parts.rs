//! Makes a list for each part of the input. The parts share the threads and the time limit.

use std::sync::Mutex;
use std::time::Instant;

use hyperdense::{Part, Pool, Question, Settings};

use super::plan::TimedJob;
use super::refit::{self, ForBoth};
use super::search::{Guidance, question};
use crate::answer::{Answer, Completed, MainFinding, PartAnswer, Parts, RangeLists, Smoothing};
use crate::input::PosedProblem;
use crate::message::{Failure, Message};
use crate::request::Task;

/// The share of the time in which the strengths of a pool are validated.
const POOL_SHARE: f64 = 0.4;
/// The share of what is then left that the parts get. The rest is for writing their lists.
const SOLVING_SHARE: f64 = 0.95;

/// All that is kept of one part.
struct SolvedPart {
    position: usize,
    answer: PartAnswer,
    lists: RangeLists,
    completed: Completed,
    smoothing: Option<Smoothing>,
}

impl SolvedPart {
    /// Whether it only took what is popular in the whole, since its time ran out.
    fn is_hurried(&self) -> bool {
        self.answer.status.has_answer()
            && self.smoothing.as_ref().is_some_and(|own| own.by_popularity)
    }
}

pub(super) fn answer(job: TimedJob, problem: PosedProblem) -> Result<Answer, Failure> {
    let request = job.request;
    let has_single_lists = matches!(request.task, Task::Densest | Task::MinUnion);
    if !has_single_lists
        || request.backtest.is_some()
        || request.certificate.is_some()
        || !request.require.is_empty()
    {
        return Err(Failure::usage(
            "an input that was read with `by` takes only densest and min-union, without `backtest`, `certificate` or `require`",
        ));
    }
    let question = question(request, &problem.dataset)?;
    let whole = request.refit.then(|| problem.uncut());
    let mut done = if request.robust {
        solve_in_pools(job, question, &problem, whole.as_ref())?
    } else {
        solve_all(job, &problem, ForBoth::default())?
    };
    done.sort_by_key(|part| part.position);

    let hurried = done
        .iter()
        .filter(|part| request.robust && part.is_hurried())
        .count();
    let parts = assemble(done, question, &problem, request.robust);
    let mut problem = whole.unwrap_or(problem);
    problem.notes.extend(notes(&parts, hurried));
    let mut answer = Answer::new(
        request.clone(),
        problem,
        job.settings.clone(),
        MainFinding::Parts(parts),
    );
    answer.settings.time_limit = None;
    answer.elapsed = job.started.elapsed();
    Ok(answer)
}

/// The parts as one finding, with their joint score on the holdout.
fn assemble(
    done: Vec<SolvedPart>,
    question: Question,
    problem: &PosedProblem,
    is_pooled: bool,
) -> Parts {
    let tested = done.iter().filter(|part| part.answer.later.is_some());
    let completed = Completed::joined(tested.map(|part| &part.completed));
    let mut smoothing = None;
    if is_pooled {
        let answered = done.iter().filter(|part| part.answer.status.has_answer());
        smoothing = answered
            .filter_map(|part| part.smoothing.clone())
            .min_by_key(|own| own.by_popularity);
    }
    let mut parts = Parts {
        question,
        parts: Vec::new(),
        lists: RangeLists::default(),
        smoothing,
        later: problem.held().map(|held| completed.score(problem, held)),
        holdout_from: problem.holdout_from.clone(),
    };
    for SolvedPart { answer, lists, .. } in done {
        parts.parts.push(answer);
        parts.lists.chosen.extend(lists.chosen);
        parts.lists.dropped.extend(lists.dropped);
        parts.lists.next.extend(lists.next);
    }
    parts
}

/// Notes on the parts that have no answer, were `hurried`, or could not be tested.
fn notes(parts: &Parts, hurried: usize) -> Vec<Message> {
    let mut notes = Vec::new();
    let mut unanswered = parts.parts.iter().filter(|part| !part.status.has_answer());
    if let Some(first) = unanswered.next() {
        let count = 1 + unanswered.count();
        notes.push(Message::plain(format!(
            "{count} of the parts have no answer, such as {:?}",
            first.name
        )));
    }
    if hurried > 0 {
        let note = Message::plain(format!(
            "{hurried} of the parts only take what is popular in the whole, for lack of time; "
        ));
        notes.push(note.and("give a longer `time_limit`"));
    }
    let untested = parts.answered().filter(|part| part.later.is_none()).count();
    if parts.later.is_some() && untested > 0 {
        notes.push(Message::plain(format!(
            "{untested} of the parts had no answer before the holdout, and complete none of it"
        )));
    }
    notes
}

/// Validates how much the parts borrow from the whole, and then solves them. A refit keeps those strengths.
fn solve_in_pools(
    job: TimedJob,
    question: Question,
    problem: &PosedProblem,
    whole: Option<&PosedProblem>,
) -> Result<Vec<SolvedPart>, Failure> {
    let model = problem.search_model()?;
    let history = problem.history(job.request)?;
    let mut settings = job.settings.clone();
    let parts = pooled_parts(question, problem)?;
    settings.time_limit = Some(job.share_of_time(POOL_SHARE));
    let pool = model.pool(parts, history.forecast(), &settings)?;
    let Some(whole) = whole else {
        return solve_all(
            job,
            problem,
            ForBoth {
                for_test: Some(&pool),
                for_all: None,
            },
        );
    };
    let model = whole.search_model()?;
    let history = whole.history(job.request)?;
    let mut forecast = history.forecast();
    forecast.strengths = Some(pool.strengths());
    let pool_of_all = model.pool(pooled_parts(question, whole)?, forecast, &settings)?;
    solve_all(
        job,
        problem,
        ForBoth {
            for_test: Some(&pool),
            for_all: Some(&pool_of_all),
        },
    )
}

/// Each part with those of its hyperedges that questions see. For a target, popularity tells about what its list costs.
fn pooled_parts(question: Question, problem: &PosedProblem) -> Result<Vec<Part>, Failure> {
    let seen = problem.size().edges as u32;
    let mut parts = Vec::new();
    for (_, edges) in &problem.dataset.input.parts {
        let budget = if let Question::Densest { budget } = question {
            budget
        } else {
            let own = problem.of_part(edges)?;
            let model = own.search_model()?;
            model.evaluate(&model.top(None, question)?)?.cost
        };
        parts.push(Part::new(
            edges[..edges.partition_point(|&edge| edge < seen)].to_vec(),
            budget,
        ));
    }
    Ok(parts)
}

/// The parts that wait for a thread.
struct WaitingParts {
    /// The position of each part, and its shares of the time. The last is taken first.
    waiting: Vec<(usize, f64)>,
    total_shares: f64,
}

impl WaitingParts {
    /// Half of the time goes by size, and half evenly.
    fn new(parts: &[(String, Vec<u32>)], is_pooled: bool) -> Self {
        let mean = parts.iter().map(|(_, edges)| edges.len()).sum::<usize>() as f64
            / parts.len().max(1) as f64;
        let shares = parts.iter().map(|(_, edges)| mean + edges.len() as f64);
        let mut waiting: Vec<(usize, f64)> = shares.enumerate().collect();
        // Small parts are taken first, since they leave time over. In a pool they leave none, and they lose least if
        // time runs out and they only follow the whole.
        waiting.sort_by(|(_, left), (_, right)| right.total_cmp(left));
        if is_pooled {
            waiting.reverse();
        }
        Self {
            total_shares: waiting.iter().map(|(_, shares)| shares).sum(),
            waiting,
        }
    }

    /// The position of the next part, and its share of all that is left to do.
    fn take(&mut self) -> Option<(usize, f64)> {
        let (position, shares) = self.waiting.pop()?;
        let share = shares / self.total_shares.max(shares);
        self.total_shares -= shares;
        Some((position, share))
    }
}

fn solve_all(
    job: TimedJob,
    problem: &PosedProblem,
    pools: ForBoth<Option<&Pool>>,
) -> Result<Vec<SolvedPart>, Failure> {
    let parts = &problem.dataset.input.parts;
    let threads = job.settings.thread_count();
    let workers = threads.min(parts.len()).max(1);
    let mut settings: Settings = job.settings.clone();
    settings.threads = Some(threads / workers);
    settings.progress = None;
    let for_all = job.request_within(SOLVING_SHARE);
    let for_all = TimedJob {
        request: &for_all,
        settings: &settings,
        started: Instant::now(),
    };

    let queue = Mutex::new(WaitingParts::new(parts, job.request.robust));
    let next = || queue.lock().ok()?.take();
    let work = || -> Result<Vec<SolvedPart>, Failure> {
        let mut done = Vec::new();
        while let Some((position, share)) = next() {
            let request = for_all.request_within((share * workers as f64).min(1.0));
            let own = TimedJob {
                request: &request,
                started: Instant::now(),
                ..for_all
            };
            let guide = |pool| match pool {
                Some(pool) => Guidance::Pool(pool, position),
                None => Guidance::None,
            };
            let guidance = ForBoth {
                for_test: guide(pools.for_test),
                for_all: guide(pools.for_all),
            };
            let answer = refit::answer(own, problem.of_part(&parts[position].1)?, guidance)?;
            done.push(keep(position, &answer)?);
        }
        Ok(done)
    };
    std::thread::scope(|scope| {
        let others: Vec<_> = (1..workers).map(|_| scope.spawn(work)).collect();
        let mut done = work()?;
        for thread in others {
            done.extend(
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
            );
        }
        Ok(done)
    })
}

fn keep(position: usize, answer: &Answer) -> Result<SolvedPart, Failure> {
    // A workbook may be asked for later, when the worths can no longer be counted.
    let explanation = answer.reasons()?;
    let mut lists = answer.lists(explanation.as_deref(), answer.problem.sales().as_deref());
    for row in lists
        .chosen
        .iter_mut()
        .chain(&mut lists.dropped)
        .chain(&mut lists.next)
    {
        row.part = Some(position);
    }
    let tested = answer.tested().unwrap_or(answer);
    Ok(SolvedPart {
        position,
        answer: PartAnswer::new(&answer.problem.dataset.input.parts[position].0, answer),
        lists,
        completed: tested
            .comparison
            .completed
            .clone()
            .in_input(&tested.problem),
        smoothing: answer.finding.smoothing().cloned(),
    })
}
