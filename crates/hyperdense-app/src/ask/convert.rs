//! Writes an input in another format, or as an integer program.

use std::io::Write;
use std::sync::Arc;

use hyperdense::Question;

use crate::input::{Dataset, PosedProblem};
use crate::message::{Failure, Message};
use crate::request::{Destination, Request, needed};

/// Carries out a request to convert, and returns its notes.
///
/// # Errors
/// If the options do not fit the destination, or `out` fails.
pub fn convert(
    request: &Request,
    dataset: Arc<Dataset>,
    out: &mut dyn Write,
) -> Result<Vec<Message>, Failure> {
    request.check()?;
    request.check_lists()?;
    let problem = PosedProblem::new(request, dataset)?;
    let graph = problem.graph()?;
    let mut notes = problem.notes.clone();
    let has_conditions = [&request.have, &request.exclude, &request.require]
        .iter()
        .any(|sides| !sides.is_empty())
        || request.has_limits();
    match *needed(&request.to, "to")? {
        Destination::Hypergraph(_)
            if has_conditions || request.budget.is_some() || request.target.is_some() =>
        {
            return Err(Failure::usage(
                "`budget`, `target`, `have`, `exclude`, `require`, `include` and limits apply only to `to=lp`",
            ));
        }
        Destination::Hypergraph(export) => {
            let ids = &problem.dataset.input.ids;
            let losses = hyperdense_io::internal::write_with_ids(graph, ids, export, out)?;
            notes.extend(losses.iter().map(Message::plain));
        }
        Destination::IntegerProgram => {
            let budget = request.budget.or(problem.dataset.input.capacity);
            let question = match (request.target, budget) {
                (Some(target), _) => Question::MinUnion { target },
                (None, Some(budget)) => Question::Densest { budget },
                (None, None) => {
                    return Err(Failure::usage(
                        "`to=lp` needs a question: give `budget=K` or `target=P`",
                    ));
                }
            };
            // The model refuses conditions that contradict each other, and amounts that are too large.
            if request.has_limits() {
                problem.model()?;
            }
            let remarks = hyperdense_io::internal::write_lp_with_notes(
                graph,
                question,
                &problem.options(),
                out,
            )?;
            notes.extend(remarks.iter().map(Message::plain));
        }
    }
    Ok(notes)
}
