//! An input under its conditions, checked once and then asked any number of questions.

use std::time::Instant;

use super::audit;
use crate::analysis::{self, Evaluation, Explanation, Forecast, Frontier, Order, Robust};
use crate::error::Error;
use crate::interval::Intervals;
use crate::model::{Decimal, Hypergraph};
use crate::run::{Goal, Meter};
use crate::solve::{self, AnyInstance, Instance, Listed};
use crate::terms::{
    Algorithm, Conditions, Expansion, Layers, Question, Settings, Solution, Target, check_scores,
    check_vertices,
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
/// For `min_expansion`, `layers`, `order`, `robust`, a certificate or one of the paper's algorithms, intervals are first listed by
/// [`Intervals::to_hypergraph`].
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
pub struct Model<'a> {
    pub(super) instance: AnyInstance<'a>,
}

#[allow(
    clippy::missing_errors_doc,
    reason = "the type's comment says it once for all"
)]
impl<'a> Model<'a> {
    /// Fails if the conditions contradict each other, or name something that does not exist.
    pub fn new(input: impl Into<Input<'a>>, conditions: Conditions) -> Result<Self, Error> {
        let instance = match input.into() {
            Input::Hypergraph(hypergraph) => AnyInstance::of_hypergraph(hypergraph, conditions)?,
            Input::Intervals(intervals) => AnyInstance::of_intervals(intervals, conditions)?,
        };
        Ok(Self { instance })
    }

    /// The conditions that the model was made with.
    pub fn conditions(&self) -> &Conditions {
        self.instance.conditions()
    }

    /// The vertices of cost at most `budget` that cover the most weight.
    pub fn densest(
        &self,
        budget: impl Into<Decimal>,
        settings: &Settings,
    ) -> Result<Solution, Error> {
        self.answer(
            "densest",
            Question::Densest {
                budget: budget.into(),
            },
            settings,
        )
    }

    /// The vertices of least cost that cover at least `target`.
    pub fn min_union(
        &self,
        target: impl Into<Target>,
        settings: &Settings,
    ) -> Result<Solution, Error> {
        self.answer(
            "min-union",
            Question::MinUnion {
                target: target.into(),
            },
            settings,
        )
    }

    /// The largest set of vertices with the best weight per cost.
    pub fn min_expansion(&self, settings: &Settings) -> Result<Expansion, Error> {
        settings.check(
            self.instance.vertex_count(),
            "min-expansion",
            is_for_expansion,
        )?;
        self.conditions().refuse_required("min-expansion")?;
        self.instance
            .as_plain("min-expansion", settings, solve::min_expansion)
    }

    /// The densest part, then the densest part of the rest, and so on.
    pub fn layers(&self, settings: &Settings) -> Result<Layers, Error> {
        settings.check(self.instance.vertex_count(), "layers", |algorithm| {
            algorithm == Algorithm::Flow
        })?;
        self.conditions().refuse_required("layers")?;
        self.instance.as_plain("layers", settings, analysis::layers)
    }

    /// The most weight, and a bound, for every budget up to `max_k`.
    pub fn frontier(&self, max_k: Option<Decimal>, settings: &Settings) -> Result<Frontier, Error> {
        let answers = |algorithm| algorithm == Algorithm::Interval && self.is_intervals();
        settings.check(self.instance.vertex_count(), "frontier", answers)?;
        self.conditions().refuse_connected("frontier")?;
        let frontier = analysis::frontier(&self.instance, max_k, settings)?;
        audit::frontier(&*self.instance, &frontier)?;
        Ok(frontier)
    }

    /// The sequence of vertices with the most area under its curve of weight against cost, up to `max_k`.
    pub fn order(&self, max_k: Option<Decimal>, settings: &Settings) -> Result<Order, Error> {
        settings.check(self.instance.vertex_count(), "order", |_| false)?;
        self.conditions().refuse_connected("order")?;
        let order = analysis::order(&self.instance, max_k, settings)?;
        audit::order(&*self.instance, &order)?;
        Ok(order)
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

    /// As [`Self::robust`], for hyperedges whose age matters.
    pub fn forecast(
        &self,
        question: Question,
        forecast: Forecast,
        settings: &Settings,
    ) -> Result<Robust, Error> {
        settings.check(self.instance.vertex_count(), "a robust question", |_| false)?;
        if let Some(input) = self.instance.listed() {
            return analysis::robust(input, question, forecast, settings);
        }
        let mut robust = self
            .instance
            .as_plain("robust", settings, |plain, settings| {
                analysis::robust(Listed::Plain(plain), question, forecast, settings)
            })?;
        self.restore_baseline(question, &mut robust.solution)?;
        Ok(robust)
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
        let baselines = |instance: &dyn Instance| {
            let units = instance.units();
            let prefixes = instance.prefixes(&instance.ranking(scores));
            let weight =
                |&budget| units.as_weight(prefixes.within(units.budget_units(budget)).weight);
            budgets.iter().map(weight).collect()
        };
        // The baseline of an order is that of the instance on which it is found.
        if matches!(question, Question::Order { .. }) {
            return self.instance.as_ordered(
                &Settings::default(),
                |plain, _| Ok(baselines(plain)),
                |ruled, _| Ok(baselines(ruled)),
            );
        }
        Ok(baselines(&*self.instance))
    }

    /// The vertices that answer a budget or a target without a solver: from the highest score per cost down, passing
    /// over what does not fit. With no `scores` for the vertices, they are ranked by popularity.
    pub fn top(&self, scores: Option<&[f64]>, question: Question) -> Result<Vec<u32>, Error> {
        self.check_scores(scores)?;
        let goal = Goal::of(question, self.instance.units())?;
        let mut vertices = self.instance.take(&self.instance.ranking(scores), goal);
        vertices.sort_unstable();
        Ok(vertices)
    }

    /// The cost and the weight at the two corners of the concave envelope that lie around a budget or a target. The line
    /// between them is the bound of the linear relaxation. If nothing passes the goal, both are the last corner.
    pub fn corners(&self, question: Question) -> Result<[(Decimal, Decimal); 2], Error> {
        self.instance
            .as_plain("the envelope", &Settings::default(), |plain, _| {
                let units = plain.units();
                let Some(corners) = solve::corners(plain, Goal::of(question, units)?) else {
                    return Err(Error::Invalid(
                        "the budget or target lies before the envelope's first corner".into(),
                    ));
                };
                Ok(corners.map(|(cost, weight)| (units.as_cost(cost), units.as_weight(weight))))
            })
    }

    /// What `vertices` cost and cover.
    pub fn evaluate(&self, vertices: &[u32]) -> Result<Evaluation, Error> {
        check_vertices(vertices, self.instance.vertex_count())?;
        analysis::evaluate(&*self.instance, vertices)
    }

    /// Scores a `sequence` of vertices as [`Self::order`] scores its own, up to `max_k` or to the cost of everything.
    ///
    /// It passes over vertices that are owned or have come before. It holds the sequence to no condition or limit, which
    /// [`Self::evaluate`] does, but a vertex completes nothing until its prerequisites are there. Nothing is searched, so
    /// the bounds are those of covering everything.
    ///
    /// ```
    /// let sentences = hyperdense::Hypergraph::from_sets([vec!["come", "here"], vec!["stop"]])?;
    /// let model = hyperdense::Model::new(&sentences, Default::default())?;
    /// assert_eq!(model.evaluate_in_order(&[0, 1, 2], None)?.objective, (0 + 1 + 2).into());
    /// assert_eq!(model.evaluate_in_order(&[2, 1, 0], None)?.objective, (1 + 1 + 2).into());
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    pub fn evaluate_in_order(
        &self,
        sequence: &[u32],
        max_k: Option<Decimal>,
    ) -> Result<Order, Error> {
        check_vertices(sequence, self.instance.vertex_count())?;
        self.conditions().refuse_connected("an order")?;
        analysis::given_order(&self.instance, sequence, max_k)
    }

    /// What each of `vertices` is worth, and what they just miss.
    pub fn explain(&self, vertices: &[u32]) -> Result<Explanation, Error> {
        let unlimited = Settings {
            time_limit: None,
            ..Settings::default()
        };
        let explanation = self.explain_within(vertices, &unlimited)?;
        Ok(explanation.expect("only a limit can stop it"))
    }

    /// As [`Self::explain`], or `None` if a limit of the settings is reached. The limits matter only where deep prerequisites or very
    /// many substitutes make it take far longer than reading the input.
    pub fn explain_within(
        &self,
        vertices: &[u32],
        settings: &Settings,
    ) -> Result<Option<Explanation>, Error> {
        check_vertices(vertices, self.instance.vertex_count())?;
        let mut meter = Meter::new(settings, Instant::now());
        Ok(analysis::explain(&*self.instance, vertices, &mut meter))
    }

    fn check_scores(&self, scores: Option<&[f64]>) -> Result<(), Error> {
        match scores {
            Some(scores) => check_scores(scores, self.instance.vertex_count()),
            None => Ok(()),
        }
    }

    pub(super) fn is_intervals(&self) -> bool {
        matches!(self.instance, AnyInstance::Intervals(_))
    }

    /// Answers a budget or a target. Errors call the question by its `name`.
    fn answer(
        &self,
        name: &'static str,
        question: Question,
        settings: &Settings,
    ) -> Result<Solution, Error> {
        let started = Instant::now();
        settings.check(self.instance.vertex_count(), name, |algorithm| {
            !is_for_expansion(algorithm)
        })?;
        let algorithm = settings.algorithm;
        if algorithm == Algorithm::Auto || (algorithm == Algorithm::Interval && self.is_intervals())
        {
            return solve::select(
                &*self.instance,
                Goal::of(question, self.instance.units())?,
                settings,
            );
        }
        // The paper's algorithms know only plain hypergraphs.
        let what = format!("the algorithm {algorithm}");
        let mut solution = self.instance.as_plain(&what, settings, |plain, settings| {
            solve::select(plain, Goal::of(question, plain.units())?, settings)
        })?;
        self.restore_baseline(question, &mut solution)?;
        solution.elapsed = started.elapsed();
        Ok(solution)
    }

    /// Listed intervals are ranked as any hypergraph is. This gives a solution that was found on them the baseline of
    /// the intervals themselves, so that a question has one baseline however it is answered.
    fn restore_baseline(&self, question: Question, solution: &mut Solution) -> Result<(), Error> {
        if self.is_intervals() {
            let instance = &*self.instance;
            let goal = Goal::of(question, instance.units())?;
            let popular = solve::baseline(instance, &instance.ranking(None), goal);
            solution.baseline =
                popular.map(|popular| goal.shown(instance.units(), goal.objective(&popular)));
        }
        Ok(())
    }
}

fn is_for_expansion(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Flow | Algorithm::Lp)
}
