//! An input under its conditions, checked once and then asked any number of questions.

use std::time::Instant;

use crate::goal::Goal;
use crate::instance::Instance;
use crate::interval::IntervalInstance;
use crate::rules::RuledInstance;
use crate::{
    Algorithm, Cause, Conditions, Decimal, Error, Evaluation, Expansion, Explanation, Forecast,
    Frontier, Hypergraph, Intervals, Order, Question, Robust, Settings, Solution, Target, analysis,
    audit, solve,
};

/// What a [`Model`] is about.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// Sets of named vertices.
    Hypergraph(&'a Hypergraph),
    /// Intervals, whose vertices are their elementary segments.
    Intervals(&'a Intervals),
}

impl<'a> From<&'a Hypergraph> for Input<'a> {
    fn from(hypergraph: &'a Hypergraph) -> Self {
        Self::Hypergraph(hypergraph)
    }
}

impl<'a> From<&'a Intervals> for Input<'a> {
    fn from(intervals: &'a Intervals) -> Self {
        Self::Intervals(intervals)
    }
}

/// What is asked: a hypergraph or intervals, under [`Conditions`] that are known to fit it.
///
/// Each method is the function of the same name, such as [`densest`](crate::densest), and fails as that does.
/// Intervals answer `densest`, `min_union` and `frontier` as they are. For all else, and for a certificate or one of the
/// paper's algorithms, they are first listed by [`Intervals::to_hypergraph`].
///
/// ```
/// use hyperdense::{Conditions, Hypergraph, Model, Settings};
///
/// let drinks = Hypergraph::from_sets([["gin", "tonic"], ["gin", "vermouth"], ["rum", "cola"]])?;
/// let mut conditions = Conditions::default();
/// conditions.have.extend(drinks.find_vertex("gin"));
/// let model = Model::new(&drinks, conditions)?;
/// assert_eq!(model.densest(2, &Settings::default())?.weight, 2.into());
/// assert_eq!(model.min_union(3, &Settings::default())?.cost, 4.into());
/// # Ok::<(), hyperdense::Error>(())
/// ```
pub struct Model<'a>(Kind<'a>);

enum Kind<'a> {
    Hypergraph(Instance<'a>),
    Ruled(Box<RuledInstance<'a>>),
    Intervals(IntervalInstance<'a>),
}

#[allow(
    clippy::missing_errors_doc,
    reason = "the type's comment says it once for all"
)]
impl<'a> Model<'a> {
    /// Fails if the conditions contradict each other, or name something that does not exist.
    pub fn new(input: impl Into<Input<'a>>, conditions: Conditions) -> Result<Self, Error> {
        Ok(Self(match input.into() {
            Input::Hypergraph(hypergraph) => match &hypergraph.rules {
                Some(unfolded) => Kind::Ruled(Box::new(RuledInstance::new(
                    hypergraph, unfolded, conditions,
                )?)),
                None => Kind::Hypergraph(Instance::new(hypergraph, conditions)?),
            },
            Input::Intervals(intervals) => {
                Kind::Intervals(IntervalInstance::new(intervals, conditions)?)
            }
        }))
    }

    /// The conditions that the model was made with.
    pub fn conditions(&self) -> &Conditions {
        match &self.0 {
            Kind::Hypergraph(instance) => &instance.conditions,
            Kind::Ruled(instance) => &instance.conditions,
            Kind::Intervals(instance) => &instance.conditions,
        }
    }

    /// The vertices of cost at most `budget` that cover the most weight.
    pub fn densest(
        &self,
        budget: impl Into<Decimal>,
        settings: &Settings,
    ) -> Result<Solution, Error> {
        let budget = budget.into();
        self.select("densest", settings, |units| Goal::Densest {
            budget: units.budget_units(budget),
        })
    }

    /// The vertices of least cost that cover at least `target`.
    pub fn min_union(
        &self,
        target: impl Into<Target>,
        settings: &Settings,
    ) -> Result<Solution, Error> {
        let target = target.into();
        self.select("min-union", settings, |units| Goal::MinUnion {
            target: target.units(units),
        })
    }

    /// The largest set of vertices with the best weight per cost.
    pub fn min_expansion(&self, settings: &Settings) -> Result<Expansion, Error> {
        settings.check(self.vertex_count(), "min-expansion", is_for_expansion)?;
        self.conditions().refuse_required("min-expansion")?;
        self.listed("min-expansion", settings, solve::min_expansion)
    }

    /// The most weight, and a bound, for every budget up to `max_k`.
    pub fn frontier(&self, max_k: Option<Decimal>, settings: &Settings) -> Result<Frontier, Error> {
        let answers = |algorithm| algorithm == Algorithm::Interval && self.is_intervals();
        settings.check(self.vertex_count(), "frontier", answers)?;
        let frontier = match &self.0 {
            Kind::Hypergraph(instance) => {
                let frontier = analysis::frontier(instance, max_k, settings)?;
                audit::frontier_counts(instance, &frontier).map(|()| frontier)
            }
            Kind::Ruled(instance) => instance.frontier(max_k, settings),
            Kind::Intervals(instance) => instance.frontier(max_k, settings),
        }?;
        audit::frontier_bounds(&frontier).map(|()| frontier)
    }

    /// The sequence of vertices with the most area under its curve of weight against cost, up to `max_k`.
    pub fn order(&self, max_k: Option<Decimal>, settings: &Settings) -> Result<Order, Error> {
        settings.check(self.vertex_count(), "order", |_| false)?;
        let order = match &self.0 {
            Kind::Ruled(instance) => instance.order(max_k, settings),
            _ => self.listed("order", settings, |instance, settings| {
                analysis::order(instance, max_k, settings)
            }),
        }?;
        let steps = order
            .steps
            .iter()
            .map(|step| (step.k, step.weight.max(step.baseline), step.bound));
        audit::order_bounds(steps, order.objective.max(order.baseline), order.bound).map(|()| order)
    }

    /// An answer to `densest` or `min_union` that is meant to last.
    pub fn robust(&self, question: Question, settings: &Settings) -> Result<Robust, Error> {
        self.forecast(
            question,
            Forecast {
                validate: true,
                ..Forecast::default()
            },
            settings,
        )
    }

    /// The same, for hyperedges whose age matters.
    pub fn forecast(
        &self,
        question: Question,
        forecast: Forecast,
        settings: &Settings,
    ) -> Result<Robust, Error> {
        settings.check(self.vertex_count(), "a robust question", |_| false)?;
        let what = if forecast.validate {
            "robust"
        } else {
            "a half-life"
        };
        self.listed(what, settings, |instance, settings| {
            analysis::robust(instance, question, forecast, settings)
        })
    }

    /// The `baseline` that the curve of this question, a frontier or an order, has at each of the budgets.
    /// With `scores` for the vertices, they take the place of popularity.
    pub fn baselines(
        &self,
        scores: Option<&[f64]>,
        question: Question,
        budgets: &[Decimal],
    ) -> Result<Vec<Decimal>, Error> {
        self.check_scores(scores)?;
        match (&self.0, question, scores) {
            (Kind::Intervals(instance), Question::Frontier { .. }, None) => {
                Ok(instance.baselines(budgets))
            }
            (Kind::Ruled(instance), ..) => Ok(instance.baselines(scores, budgets)),
            _ => self.listed("a baseline", &Settings::default(), |instance, _| {
                Ok(analysis::baselines(instance, scores, budgets))
            }),
        }
    }

    /// The vertices that answer a budget or a target without a solver: from the highest score per cost down, passing
    /// over what does not fit. With no `scores` for the vertices, they are ranked by popularity.
    pub fn top(&self, scores: Option<&[f64]>, question: Question) -> Result<Vec<u32>, Error> {
        self.check_scores(scores)?;
        match &self.0 {
            Kind::Ruled(instance) => {
                Ok(instance.top(scores, Goal::of(question, instance.hypergraph)?))
            }
            _ => self.listed("a ranking", &Settings::default(), |instance, _| {
                Ok(analysis::top(
                    instance,
                    scores,
                    Goal::of(question, instance.hypergraph)?,
                ))
            }),
        }
    }

    /// The cost and the weight at the two corners of the concave envelope that lie around a budget or a target. The line
    /// between them is the bound of the linear relaxation. If nothing passes the goal, both are the last corner.
    pub fn corners(&self, question: Question) -> Result<[(Decimal, Decimal); 2], Error> {
        self.listed("the envelope", &Settings::default(), |instance, _| {
            let units = instance.hypergraph;
            let corners =
                solve::corners(instance, Goal::of(question, units)?).ok_or_else(|| {
                    Error::Invalid(
                        "the budget or target lies before the envelope's first corner".into(),
                    )
                })?;
            Ok(corners.map(|(cost, weight)| (units.as_cost(cost), units.as_weight(weight))))
        })
    }

    /// What `vertices` cost and cover.
    pub fn evaluate(&self, vertices: &[u32]) -> Result<Evaluation, Error> {
        match &self.0 {
            Kind::Ruled(instance) => instance.evaluate(vertices),
            _ => self.listed("evaluate", &Settings::default(), |instance, _| {
                analysis::evaluate(instance, vertices)
            }),
        }
    }

    /// What each of `vertices` is worth, and what they just miss.
    pub fn explain(&self, vertices: &[u32]) -> Result<Explanation, Error> {
        match &self.0 {
            Kind::Ruled(instance) => instance.explain(vertices),
            _ => self.listed("explain", &Settings::default(), |instance, _| {
                analysis::explain(instance, vertices)
            }),
        }
    }

    fn check_scores(&self, scores: Option<&[f64]>) -> Result<(), Error> {
        let fits = scores.is_none_or(|scores| scores.len() == self.vertex_count());
        fits.then_some(())
            .ok_or_else(|| Error::Invalid("there must be a score for each vertex".into()))
    }

    pub(super) fn is_intervals(&self) -> bool {
        matches!(self.0, Kind::Intervals(_))
    }

    /// The input, if it has rules.
    pub(super) fn ruled(&self) -> Option<&Hypergraph> {
        if let Kind::Ruled(instance) = &self.0 {
            Some(instance.hypergraph)
        } else {
            None
        }
    }

    pub(super) fn vertex_count(&self) -> usize {
        match &self.0 {
            Kind::Hypergraph(instance) => instance.hypergraph.vertex_count(),
            Kind::Ruled(instance) => instance.hypergraph.vertex_count(),
            Kind::Intervals(instance) => instance.intervals.vertex_count(),
        }
    }

    /// Answers a goal, which `goal` states in the units of the hypergraph that will be solved.
    fn select(
        &self,
        question: &'static str,
        settings: &Settings,
        goal: impl Fn(&Hypergraph) -> Goal,
    ) -> Result<Solution, Error> {
        let started = Instant::now();
        settings.check(self.vertex_count(), question, |algorithm| {
            !is_for_expansion(algorithm)
        })?;
        let needs_listing = settings.certify
            || !matches!(settings.algorithm, Algorithm::Auto | Algorithm::Interval);
        let solution = match &self.0 {
            Kind::Intervals(instance) if !needs_listing => {
                instance.select(goal(&instance.intervals.labels), settings)
            }
            Kind::Ruled(instance) if settings.algorithm == Algorithm::Auto => {
                instance.select(goal(instance.hypergraph), settings)
            }
            _ => self.listed(
                &format!("the algorithm {}", settings.algorithm.name()),
                settings,
                |instance, settings| solve::select(instance, goal(instance.hypergraph), settings),
            ),
        }?;
        Ok(Solution {
            elapsed: started.elapsed(),
            ..solution
        })
    }

    /// Asks the model as a plain hypergraph, within what listing intervals leaves of the time limit. Rules refuse `what`.
    fn listed<T>(
        &self,
        what: &str,
        settings: &Settings,
        ask: impl FnOnce(&Instance, &Settings) -> Result<T, Error>,
    ) -> Result<T, Error> {
        match &self.0 {
            Kind::Hypergraph(instance) => ask(instance, settings),
            Kind::Ruled(instance) => {
                let rules = instance
                    .hypergraph
                    .rules()
                    .map(|rules| rules.names().join(" and "))
                    .unwrap_or_default();
                Err(Cause::NotUnderRules {
                    what: what.into(),
                    rules,
                }
                .into())
            }
            Kind::Intervals(instance) => {
                let started = Instant::now();
                let hypergraph = instance.intervals.to_hypergraph()?;
                ask(
                    &Instance::new(&hypergraph, instance.conditions.clone())?,
                    &settings.remaining(started),
                )
            }
        }
    }
}

fn is_for_expansion(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Flow | Algorithm::Lp)
}
