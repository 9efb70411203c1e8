//! Local search under rules. Short episodes each work on a border of a good answer, or on the whole.

mod anneal;
mod exchange;
mod repair;

use rand::RngExt;

pub(crate) use exchange::grow;
pub(crate) use repair::repair;

use super::part::{OpenPart, spread};
use super::solver::Search;
use super::{ItemSelection, RuledTask};
use crate::model::{BUDGET_ROW, Coverage};
use crate::multipliers::Multipliers;
use crate::presolve::Mark;
use crate::run::{Cutoff, Goal, Journal, Meter, Random, SolverAnswer, random_scale};

/// A [`batch`] is one part in this many of the flips that are left.
const LOOKS: usize = 16;

type RuledMethod = fn(&mut RuledEpisode, &mut Random, &mut Meter);

const METHODS: [(&str, RuledMethod); 2] = [
    ("rules-anneal", anneal::run),
    ("rules-exchange", exchange::run),
];

/// One thread's search. It follows a line of answers of its own until that stalls, and then starts another.
pub(super) struct Searcher<'a> {
    coverage: &'a Coverage,
    goal: Goal,
    random: Random,
    current: Option<Vec<u32>>,
    /// The episodes since `current` last improved.
    stale: u32,
    /// How often each method has found a better answer.
    wins: [u32; METHODS.len()],
}

impl Search for Searcher<'_> {
    fn run(
        &mut self,
        best: &mut Option<SolverAnswer>,
        bound: u64,
        journal: &Journal,
        meter: &mut Meter,
    ) {
        while !meter.spend(1)
            && best
                .as_ref()
                .is_none_or(|best| self.goal.objective(best) != bound)
        {
            // Methods that have found better answers get more episodes, but none gets fewer than a fifth.
            let [first, second] = self.wins.map(|wins| f64::from(wins) + 1.0);
            let second_share = (second / (first + second)).clamp(0.2, 0.8);
            let number = usize::from(self.random.random_bool(second_share));
            let (name, method) = METHODS[number];
            let before = meter.work();
            let better = self.episode(method, best, meter);
            let improved = better.as_ref().map(|better| self.goal.objective(better));
            journal.heuristic(name, meter.work() - before, improved);
            if better.is_some() {
                self.wins[number] += 1;
                *best = better;
            }
        }
    }
}

impl<'a> Searcher<'a> {
    /// A search whose first line starts from the best answer, or else from the guess.
    pub(super) fn new(task: &RuledTask<'a>, random: Random) -> Self {
        Self {
            coverage: task.coverage,
            goal: task.goal,
            random,
            current: task.best.is_none().then(|| task.guess.to_vec()),
            stale: 0,
            wins: [0; METHODS.len()],
        }
    }

    /// Runs a method on a border of the current line, and returns an answer if it is better than `best`.
    fn episode(
        &mut self,
        method: RuledMethod,
        best: &Option<SolverAnswer>,
        meter: &mut Meter,
    ) -> Option<SolverAnswer> {
        let coverage = self.coverage;
        let goal = self.goal;
        let random = &mut self.random;
        let cutoff = cutoff(goal, best.as_ref())?;
        if self.stale >= meter.parameters().rules_patience {
            // The next line starts from nothing, or else from the best answer.
            self.current = random.random_bool(0.6).then(Vec::new);
            self.stale = 0;
        }
        let start = self
            .current
            .take()
            .or_else(|| best.as_ref().map(|best| best.vertices.clone()));
        let mut start = ItemSelection::of(coverage, start.unwrap_or_default());
        let budgets = coverage.budgets_within(cutoff.budget);
        repair(&mut start, &budgets, &[], None, random, meter);

        let marks = border(&start, &budgets, random, meter);
        let part = OpenPart::new(coverage, &marks, cutoff.budget);
        meter.spend(6 * coverage.size() + 20 * part.coverage.size() + start.take_work());
        let rest = goal.after(&part.settled)?;
        let cutoff = Cutoff {
            budget: cutoff.budget - part.settled.cost,
            target: cutoff.target.saturating_sub(part.settled.weight),
        };
        let selection = ItemSelection::of(&part.coverage, part.project(&start.items));
        let mut episode = RuledEpisode::new(selection, rest, cutoff);
        if !part.items.is_empty() {
            let passes = meter.parameters().rules_passes as f64 * random_scale(random, 0.3, 3.0);
            let work = (passes * part.coverage.size() as f64) as u64 + 5 * coverage.size() as u64;
            // Early episodes are short, so that a short run has several.
            episode.work = work.min(meter.work() / 2 + 30 * coverage.size() as u64);
            method(&mut episode, random, meter);
        }

        let has_risen = episode.found.is_some() || (episode.peak_score > episode.first_score);
        self.stale = if has_risen { 0 } else { self.stale + 1 };
        let kept = episode.found.clone().unwrap_or(SolverAnswer {
            vertices: episode.peak_items,
            ..SolverAnswer::default()
        });
        self.current = Some(part.lift(&kept).vertices);
        episode.found.map(|found| part.lift(&found))
    }
}

/// What an answer must achieve to be the first, or better than `best`.
fn cutoff(goal: Goal, best: Option<&SolverAnswer>) -> Option<Cutoff> {
    match (best, goal) {
        (Some(best), _) => goal.to_beat(goal.objective(best)),
        (None, Goal::Densest { budget }) => Some(Cutoff { budget, target: 0 }),
        (None, Goal::MinUnion { target }) => Some(Cutoff {
            budget: u64::MAX,
            target,
        }),
    }
}

/// Marks that leave open the chosen items that are worth least, and the others that may gain most.
fn border(
    start: &ItemSelection,
    budgets: &[i64],
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<Mark> {
    let coverage = start.coverage;
    let narrowest = meter.parameters().rules_border as f64;
    let mut marks = vec![Mark::Open; coverage.costs.len()];
    let width = random_scale(random, narrowest, 2.0 * start.items.len() as f64) as usize;
    if start.items.is_empty() || start.unmet > 0 || !start.keeps(budgets) {
        return marks;
    }
    let rates = estimated_rates(start, budgets, random, meter);
    let mut ranked: Vec<(f64, u32)> = rates.into_iter().zip(0..).collect();
    ranked.sort_unstable_by(|left, right| left.0.total_cmp(&right.0));
    let (chosen, others): (Vec<u32>, Vec<u32>) = ranked
        .iter()
        .map(|&(_, item)| item)
        .partition(|&item| start.has(item));
    for &item in chosen.iter().skip(width) {
        spread(coverage, &mut marks, item, Mark::Taken);
    }
    let mut is_wanted = vec![Mark::Open; marks.len()];
    for &item in others.iter().rev().take(2 * width) {
        spread(coverage, &mut is_wanted, item, Mark::Taken);
    }
    for &item in &others {
        if is_wanted[item as usize] == Mark::Open {
            marks[item as usize] = Mark::Dropped;
        }
    }
    marks
}

/// For each item, a noisy estimate of the score that it holds or could gain, for what it takes of the limits.
fn estimated_rates(
    start: &ItemSelection,
    budgets: &[i64],
    random: &mut Random,
    meter: &mut Meter,
) -> Vec<f64> {
    let coverage = start.coverage;
    // A hyperedge matters less to its needs with each one that it has to spare, or is short of.
    let fading = random.random_range(0.2..0.7f64);
    let mut need_scores = vec![0.0; coverage.needs.len()];
    for ((needs, &short), &score) in coverage.edges.iter().zip(&start.short).zip(&start.scores) {
        let distance = if short > 0 { short - 1 } else { -short };
        let faded_score = score as f64 * fading.powi(distance);
        for &need in needs {
            if short <= 0 || !start.is_met(need) {
                need_scores[need as usize] += faded_score;
            }
        }
    }
    let mut rates = Vec::with_capacity(coverage.costs.len());
    for item in coverage.items() {
        let needs = coverage.needs_of.row(item).iter();
        let served = needs.filter(|&&need| start.has(item) || !start.is_met(need));
        let score: f64 = served.map(|&need| need_scores[need as usize]).sum();
        rates.push(score * random.random_range(0.8..1.2));
    }
    if coverage.limits.has_limits() {
        return balanced(coverage, budgets, &rates, meter).levels(&rates);
    }
    for (rate, &cost) in rates.iter_mut().zip(&coverage.costs) {
        *rate /= cost as f64 + 1e-9;
    }
    rates
}

/// The multipliers at which items with these gains just keep the budgets.
fn balanced(coverage: &Coverage, budgets: &[i64], gains: &[f64], meter: &mut Meter) -> Multipliers {
    let mut multipliers =
        Multipliers::within(&coverage.limits, coverage.items().collect(), budgets);
    multipliers.balance(gains, 0.3, meter);
    multipliers
}

/// One run of a method, which raises the score within the limits.
struct RuledEpisode<'a> {
    selection: ItemSelection<'a>,
    goal: Goal,
    /// The most that each row allows. That of the budget is the most that a better answer may cost.
    budgets: Vec<i64>,
    /// The least that a better answer must cover.
    target: u64,
    /// The best answer that kept the budgets and met the target.
    found: Option<SolverAnswer>,
    /// The highest score within the limits, and its items.
    peak_score: i64,
    peak_items: Vec<u32>,
    /// The score at the start, or −1 if that was beyond the limits.
    first_score: i64,
    /// The work that the method may do.
    work: u64,
}

impl<'a> RuledEpisode<'a> {
    fn new(selection: ItemSelection<'a>, goal: Goal, cutoff: Cutoff) -> Self {
        let budgets = selection.coverage.budgets_within(cutoff.budget);
        let first_score = if selection.keeps(&budgets) {
            selection.score
        } else {
            -1
        };
        let peak_items = selection.items.clone();
        let mut episode = Self {
            selection,
            goal,
            budgets,
            target: cutoff.target,
            found: None,
            peak_score: first_score,
            peak_items,
            first_score,
            work: 0,
        };
        episode.note();
        episode
    }

    /// Keeps the selection if it is the best so far. For a target, that lowers the budget.
    #[inline]
    fn note(&mut self) {
        let selection = &self.selection;
        let is_better = selection.weight >= self.target && selection.unmet == 0;
        if (!is_better && selection.score < self.peak_score) || !selection.keeps(&self.budgets) {
            return;
        }
        self.peak_score = selection.score;
        self.peak_items.clone_from(&selection.items);
        if is_better {
            let answer = selection.answer();
            match self.goal.to_beat(self.goal.objective(&answer)) {
                Some(cutoff) => {
                    self.budgets[BUDGET_ROW] =
                        (self.budgets[BUDGET_ROW] as u64).min(cutoff.budget) as i64;
                    self.target = cutoff.target;
                }
                None => self.target = u64::MAX,
            }
            if answer.cost as i64 > self.budgets[BUDGET_ROW] {
                self.peak_score = 0;
            }
            self.found = Some(answer);
        }
    }

    /// A temperature to start at: between the score of a light hyperedge and that of a marginal item.
    fn temperature(&self, random: &mut Random) -> f64 {
        let selection = &self.selection;
        let optional = selection
            .scores
            .iter()
            .zip(&selection.coverage.required)
            .filter(|&(_, &required)| !required);
        let light = quantile(optional.map(|(&score, _)| score as f64).collect(), 0.3).max(1.0);
        let marginal_scores = selection
            .items
            .iter()
            .map(|&item| selection.marginal_score(item) as f64);
        let marginal = quantile(marginal_scores.collect(), 0.2);
        random_scale(random, 0.3 * light, light.max(0.3 * marginal))
    }
}

/// The value that this share of the values is below, or 0 if there are none.
fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let place = (values.len() as f64 * share) as usize;
    if values.is_empty() {
        0.0
    } else {
        *values.select_nth_unstable_by(place, f64::total_cmp).1
    }
}

/// How much worse a move may be and still be made, at temperature 1.
#[inline]
fn allowance(random: &mut Random) -> f64 {
    -f64::from(random.random::<f32>().max(f32::MIN_POSITIVE).ln())
}

/// The least of some rated items, by rising rate, where about this `share` of them is to be flipped in all. One look at
/// all items for each single flip would take quadratic time, so each look flips a part of what is left.
fn batch(mut rated: Vec<(f64, u32)>, share: f64) -> Vec<(f64, u32)> {
    let by_rate = |left: &(f64, u32), right: &(f64, u32)| left.0.total_cmp(&right.0);
    let count = (share.min(1.0) * rated.len() as f64) as usize / LOOKS;
    if count + 1 < rated.len() {
        rated.select_nth_unstable_by(count, by_rate);
        rated.truncate(count + 1);
    }
    rated.sort_unstable_by(by_rate);
    rated
}
