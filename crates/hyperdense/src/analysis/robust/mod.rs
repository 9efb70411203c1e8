//! Choices that hold up on later hyperedges.
//!
//! Three devices only change the weights, so they work under every rule and limit. *Ageing* lets a hyperedge fade,
//! *smoothing* credits each vertex with a share of its hyperedges even if they are incomplete, and *pooling* lets a part
//! draw on the whole. Validation chooses their strengths.

mod demand;
mod pool;
mod terms;
mod validation;

use std::time::{Duration, Instant};

use demand::{Case, Demand};
pub use pool::Part;
pub(crate) use pool::Pooled;
pub use terms::{Forecast, Robust, Strengths, Trial};
use validation::{Validated, folds, validate};

use crate::error::Error;
use crate::run::{Controls, Goal, Meter};
use crate::solve::{AnyInstance, Instance, Listed, baseline, check_bound, select};
use crate::terms::{Conditions, Question, Settings, Solution, Status, StopReason};

/// The share of the limits that goes to the plain question, which gives the bound and the baseline.
const PLAIN_SHARE: f64 = 0.15;
/// The share of what is then left that validation may use.
const VALIDATION_SHARE: f64 = 0.7;

pub(crate) fn robust(
    input: Listed,
    question: Question,
    forecast: Forecast,
    settings: &Settings,
) -> Result<Robust, Error> {
    let started = Instant::now();
    let demand = Demand::new(input, forecast)?;
    let mut choice = RobustChoice::new(input.instance(), question, settings, started)?;
    let Some(budget) = choice.budget() else {
        return Ok(choice.without_answer(forecast.half_life));
    };
    let fold_count = if forecast.times.is_some() {
        1
    } else {
        usize::MAX
    };
    let held = folds(demand.graph().edge_count()).take(fold_count);
    let cases: Vec<Case> = held
        .map(|held| Case {
            budget,
            part: None,
            held,
        })
        .collect();
    let mut portion = choice.meter.portion(VALIDATION_SHARE);
    let validated = validate(&demand, &cases, &Controls::new(settings), &mut portion)?;
    choice.meter.absorb(&portion);
    choice.finish(
        &demand,
        &Case {
            budget,
            ..Case::default()
        },
        validated,
    )
}

/// One robust answer on its way.
struct RobustChoice<'a> {
    /// What the answer is counted on.
    instance: &'a dyn Instance,
    goal: Goal,
    /// The answer to the plain question.
    plain: Solution,
    settings: &'a Settings,
    started: Instant,
    meter: Meter,
}

impl<'a> RobustChoice<'a> {
    fn new(
        instance: &'a dyn Instance,
        question: Question,
        settings: &'a Settings,
        started: Instant,
    ) -> Result<Self, Error> {
        instance
            .conditions()
            .refuse_connected("a robust question")?;
        let goal = Goal::of(question, instance.units())?;
        let share = settings.portion(PLAIN_SHARE);
        let mut meter = Meter::new(settings, started);
        meter.spend(share.work_limit.unwrap_or(0) as usize);
        let mut plain = select(instance, goal, &share)?;
        if plain.status == Status::Unknown {
            plain = select(instance, goal, &settings.after(started, meter.work()))?;
        }
        Ok(Self {
            instance,
            goal,
            plain,
            settings,
            started,
            meter,
        })
    }

    /// What the vertices may cost, unless there is no answer. For a target, that is the cost of the plain answer.
    fn budget(&self) -> Option<u64> {
        let budget = match self.goal {
            Goal::Densest { budget } => budget,
            Goal::MinUnion { .. } => self.instance.units().budget_units(self.plain.cost),
        };
        self.plain
            .status
            .has_answer()
            .then(|| budget.min(self.instance.available_cost()))
    }

    fn without_answer(self, half_life: Option<f64>) -> Robust {
        Robust {
            solution: self.plain,
            alpha: 0.0,
            half_life,
            pool: None,
            by_popularity: false,
            trials: Vec::new(),
            untried: 0,
        }
    }

    /// Solves the case under the validated strengths, and counts that on the input as it is.
    fn finish(
        mut self,
        demand: &Demand,
        case: &Case,
        validated: Validated,
    ) -> Result<Robust, Error> {
        let Validated {
            strengths,
            trials,
            untried,
        } = validated;
        let instance = self.instance;
        let is_budget = matches!(self.goal, Goal::Densest { .. });
        // However much the caller has reserved, the answer itself gets a part of the time.
        let left = self.settings.remaining(self.started).time_limit;
        let reserve = demand
            .forecast
            .reserve
            .min(left.map_or(Duration::MAX, |left| left / 2));
        self.meter = self.meter.reserving(reserve);

        let mut portion = self.meter.portion(if is_budget { 1.0 } else { 0.5 });
        let mut chosen = self.solve_case(demand, case, strengths, &mut portion);
        self.meter.absorb(&portion);
        let mut by_popularity = false;
        if chosen.is_none() {
            let goal = Goal::Densest {
                budget: case.budget,
            };
            let popular = baseline(instance, demand.popularity(), goal);
            chosen = popular.map(|popular| popular.vertices);
            by_popularity = chosen.is_some();
        }
        let mut vertices = chosen.unwrap_or_else(|| self.plain.vertices.clone());
        let mut stop_reason = portion.stop_reason().unwrap_or(StopReason::Finished);
        if !is_budget {
            let reaching = self.reach_target(&vertices, reserve)?;
            if reaching.status != Status::Optimal {
                stop_reason = reaching.stop_reason;
            }
            vertices = reaching.vertices;
        } else if instance.conditions().fill {
            vertices = instance.fill(&instance.ranking(None), &vertices, case.budget);
        }
        Ok(Robust {
            solution: self.solution(&vertices, stop_reason)?,
            alpha: strengths.alpha,
            half_life: strengths.half_life,
            pool: case.part.map(|_| strengths.pool),
            by_popularity,
            trials,
            untried,
        })
    }

    /// The solver's vertices for the case, or `None` if popularity is to choose, time is up, or no answer is found.
    fn solve_case(
        &self,
        demand: &Demand,
        case: &Case,
        strengths: Strengths,
        meter: &mut Meter,
    ) -> Option<Vec<u32>> {
        // With little time, a part still takes its own ranking that draws on the whole, which is far better than popularity.
        let has_time = !meter.spend(0)
            || (case.part.is_some() && self.settings.time_limit != Some(Duration::ZERO));
        if strengths.by_popularity || !has_time {
            return None;
        }
        let controls = Controls::new(self.settings);
        let known = Some(&self.plain.vertices[..]);
        demand.choose(case, strengths, known, &controls, meter)
    }

    /// The cheapest answer that has these vertices, or the plain one if the limits allow none.
    fn reach_target(&self, vertices: &[u32], reserve: Duration) -> Result<Solution, Error> {
        let conditions = self.instance.conditions();
        let including = Conditions {
            include: [vertices, &conditions.have_copies].concat(),
            ..conditions.clone()
        };
        let including = AnyInstance::of_hypergraph(self.instance.units(), including)?;
        let mut settings = self.settings.after(self.started, self.meter.work());
        settings.time_limit = settings
            .time_limit
            .map(|limit| limit.saturating_sub(reserve));
        settings.start = self.plain.vertices.clone();
        settings.certify = false;
        let reaching = select(&*including, self.goal, &settings)?;
        Ok(if reaching.status.has_answer() {
            reaching
        } else {
            self.plain.clone()
        })
    }

    fn solution(self, vertices: &[u32], stop_reason: StopReason) -> Result<Solution, Error> {
        let goal = self.goal;
        let units = self.instance.units();
        let count = self.instance.count(vertices);
        count.check(self.instance.conditions())?;
        check_bound(goal, &count.answer, goal.units(units, self.plain.bound), [])?;
        Ok(Solution {
            status: Status::Feasible,
            objective: goal.shown(units, goal.objective(&count.answer)),
            cost: units.as_cost(count.answer.cost),
            weight: units.as_weight(count.answer.weight),
            vertices: count.answer.vertices,
            edges: count.edges,
            limits: count.limits,
            guarantee: None,
            stop_reason,
            elapsed: self.started.elapsed(),
            ..self.plain
        })
    }
}
