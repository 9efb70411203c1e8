//! Runs `convert`.

use hyperdense::Question;

use super::Ending;
use super::output::{self, Messages, deliver};
use crate::arguments::{Convert, Destination};
use crate::ask::Problem;
use crate::failure::Failure;

pub(super) fn run(arguments: &Convert) -> Result<Ending, Failure> {
    let Convert { to, budget, target, output, quiet, conditions, reading } = arguments;
    let has_question = budget.is_some() || target.is_some() || conditions.sides().next().is_some();
    if has_question && matches!(to, Destination::Hypergraph(_)) {
        return Err(Failure::usage("-k, -p, --have, --exclude and --require apply only to --to lp"));
    }
    let messages = Messages { quiet: *quiet };
    let sides = || reading.sides().chain(conditions.sides());
    let dataset = super::read(reading, sides(), messages)?;
    messages.how_it_was_read(&dataset);
    let inputs = output::inputs(&dataset, sides());
    let problem = Problem::new(dataset, conditions, None)?;
    messages.notes(&problem.notes);

    let graph = problem.graph()?;
    match *to {
        Destination::Hypergraph(export) => {
            let losses = deliver(output.as_deref(), &inputs, |out| hyperdense_io::write(graph, export, out))?;
            messages.notes(&losses);
        }
        Destination::IntegerProgram => {
            let question = (target.map(|target| Question::MinUnion { target }))
                .or(budget.or(problem.dataset.input.capacity).map(|budget| Question::Densest { budget }))
                .ok_or_else(|| Failure::usage("--to lp needs a question: give -k BUDGET or -p TARGET"))?;
            deliver(output.as_deref(), &inputs, |out| hyperdense_io::write_lp(graph, question, &problem.options, out))?;
        }
    }
    Ok(Ending::Done)
}
