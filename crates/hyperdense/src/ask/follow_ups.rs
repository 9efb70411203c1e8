//! The questions that follow an answer: which others there are, and what it would lose without each vertex.

use super::Model;
use crate::analysis::{self, Alternatives, Replan};
use crate::error::Error;
use crate::run::Goal;
use crate::terms::{Differ, Question, Settings, Solution, check_vertices};

impl Model<'_> {
    /// Up to `count` more answers to the question of the `first`. Each is the best that leaves out as many vertices of
    /// every earlier one as `differ` says. They share the limits of the settings.
    ///
    /// ```
    /// use hyperdense::{Differ, Hypergraph, Model, Question, Settings};
    ///
    /// let friends = Hypergraph::from_sets([["a", "b"], ["b", "c"], ["a", "c"], ["x", "y"], ["y", "z"]])?;
    /// let model = Model::new(&friends, Default::default())?;
    /// let settings = Settings::default();
    /// let first = model.densest(3, &settings)?;
    /// let others = model.alternatives(Question::Densest { budget: 3.into() }, &first, 5, Differ::All, &settings)?;
    /// assert_eq!(others.solutions[0].weight, 2.into());
    /// assert!(others.solutions.len() == 1 && others.is_exhausted);
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `first` is no answer of this model to a budget or a target, if the algorithm is not the default, or if the
    /// input is of intervals.
    pub fn alternatives(
        &self,
        question: Question,
        first: &Solution,
        count: usize,
        differ: Differ,
        settings: &Settings,
    ) -> Result<Alternatives, Error> {
        let goal = self.goal_of_answer("a search for alternatives", question, first, settings)?;
        analysis::alternatives(&self.instance, goal, first, count, differ, settings)
    }

    /// For each vertex of an answer in rising order, the best answer to the same question without it. They share the
    /// limits of the settings, so on a large input most are not proved.
    ///
    /// ```
    /// use hyperdense::{Hypergraph, Model, Question, Settings};
    ///
    /// let drinks = Hypergraph::from_sets([["gin", "tonic"], ["gin", "vermouth"]])?;
    /// let model = Model::new(&drinks, Default::default())?;
    /// let answer = model.densest(2, &Settings::default())?;
    /// let replans = model.replan(Question::Densest { budget: 2.into() }, &answer, &Settings::default())?;
    /// // Nothing is left without gin, but its mixer can be replaced.
    /// assert_eq!([replans[0].objective, replans[1].objective], [Some(0.into()), Some(1.into())]);
    /// # Ok::<(), hyperdense::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `answer` is no answer of this model to a budget or a target, or if the algorithm is not the default.
    pub fn replan(
        &self,
        question: Question,
        answer: &Solution,
        settings: &Settings,
    ) -> Result<Vec<Replan>, Error> {
        let goal = self.goal_of_answer("a replan", question, answer, settings)?;
        analysis::replan(&self.instance, goal, answer, settings)
    }

    /// The goal that a solution must answer. Errors call the question that follows it by its `name`.
    fn goal_of_answer(
        &self,
        name: &'static str,
        question: Question,
        solution: &Solution,
        settings: &Settings,
    ) -> Result<Goal, Error> {
        let vertex_count = self.instance.vertex_count();
        settings.check(vertex_count, name, |_| false)?;
        check_vertices(&solution.vertices, vertex_count)?;
        let goal = Goal::of(question, self.instance.units())?;
        let counted = self.instance.count(&solution.vertices).answer;
        let is_answer = solution.status.has_answer()
            && counted.vertices == solution.vertices
            && goal.allows(counted.cost, counted.weight)
            && goal.shown(self.instance.units(), goal.objective(&counted)) == solution.objective;
        if !is_answer {
            return Err(Error::Invalid(format!(
                "{name} must start from an answer to its question"
            )));
        }
        Ok(goal)
    }
}
