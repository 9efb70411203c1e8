//! A result as JSON. Keys may be added, but none may change its meaning: `docs/command.md` lists them.

mod checks;
mod curves;
mod judging;
mod values;

use std::io::{self, Write};

use hyperdense::{Decimal, Evaluation, Expansion, Question, Status, StopReason, Target};

pub(super) use values::Exact;
use values::{Edges, Object, Vertices};

use crate::ask::{Choice, Document, Finding};

/// The version of the keys.
pub(crate) const SCHEMA: u32 = 1;

impl Document {
    /// Writes the result as one JSON object.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut object = Object::new(out);
        object.put("schema", SCHEMA)?;
        match &self.finding {
            Finding::Choice(choice) => self.put_choice(&mut object, choice),
            Finding::Expansion(expansion) => self.put_expansion(&mut object, expansion),
            Finding::Evaluation(evaluation) => self.put_evaluation(&mut object, evaluation),
            Finding::Frontier(frontier) => self.put_frontier(&mut object, frontier),
            Finding::Order(order) => self.put_order(&mut object, order),
            Finding::Verdict(verdict) => checks::put_verdict(&mut object, verdict),
            Finding::Info => checks::put_info(&mut object, &self.problem),
        }?;
        self.put_judging(&mut object)?;
        object.close()
    }

    fn put_choice(&self, object: &mut Object, choice: &Choice) -> io::Result<()> {
        let solution = &choice.solution;
        let is_answered = solution.status != Status::Infeasible;
        put_question(object, choice.question)?;
        object.put("status", solution.status.name())?;
        object.put("objective", is_answered.then_some(Exact(solution.objective)))?;
        object.put("bound", is_answered.then_some(Exact(solution.bound)))?;
        object.put("gap", is_answered.then(|| solution.gap()))?;
        object.put("baseline", solution.baseline.map(Exact))?;
        object.put("algorithm", solution.algorithm.name())?;
        object.put("guarantee", &solution.guarantee)?;
        self.put_run(object, solution.stop_reason)?;
        self.put_selection(object, solution.cost, solution.weight, &solution.edges)
    }

    fn put_expansion(&self, object: &mut Object, expansion: &Expansion) -> io::Result<()> {
        put_question(object, Question::MinExpansion)?;
        object.put("status", expansion.status.name())?;
        object.put("density", expansion.density)?;
        object.put("bound", expansion.bound)?;
        object.put("free_weight", Exact(expansion.free_weight))?;
        object.put("algorithm", expansion.algorithm.name())?;
        self.put_run(object, expansion.stop_reason)?;
        self.put_selection(object, expansion.cost, expansion.weight, &expansion.edges)
    }

    fn put_evaluation(&self, object: &mut Object, evaluation: &Evaluation) -> io::Result<()> {
        object.put("question", "evaluate")?;
        object.put("baseline", Exact(evaluation.baseline))?;
        object.put("excluded", Vertices(&self.problem, &evaluation.excluded))?;
        object.put("unmet", Edges(&self.problem, &evaluation.unmet))?;
        self.put_conditions(object)?;
        self.put_selection(object, evaluation.cost, evaluation.weight, &evaluation.edges)
    }

    fn put_run(&self, object: &mut Object, stop_reason: StopReason) -> io::Result<()> {
        object.put("stop_reason", stop_reason.name())?;
        object.put("seconds", self.elapsed.as_micros() as f64 / 1e6)?;
        self.put_conditions(object)
    }

    fn put_conditions(&self, object: &mut Object) -> io::Result<()> {
        let (problem, size) = (&self.problem, self.problem.size());
        object.put("have", Vertices(problem, &problem.options.have))?;
        object.put("exclude", Vertices(problem, &problem.options.exclude))?;
        object.put("require", Edges(problem, &problem.options.require))?;
        object.put("total_cost", Exact(size.cost))?;
        object.put("total_weight", Exact(size.weight))
    }

    fn put_selection(&self, object: &mut Object, cost: Decimal, weight: Decimal, edges: &[u32]) -> io::Result<()> {
        object.put("cost", Exact(cost))?;
        object.put("weight", Exact(weight))?;
        let key = if self.problem.intervals().is_some() { "segments" } else { "vertices" };
        object.put(key, Vertices(&self.problem, &self.finding.vertices()))?;
        object.put("edges", Edges(&self.problem, edges))
    }
}

fn put_question(object: &mut Object, question: Question) -> io::Result<()> {
    object.put("question", super::words::subcommand(question))?;
    match question {
        Question::Densest { budget } => object.put("budget", Exact(budget)),
        Question::MinUnion { target: Target::Weight(weight) } => object.put("target", Exact(weight)),
        Question::MinUnion { target } => object.put("target", target.to_string()),
        Question::Frontier { max_k } | Question::Order { max_k } => object.put("max_k", max_k.map(Exact)),
        _ => Ok(()),
    }
}
