//! The solves that follow an answer: its alternatives, and the answer without each of its vertices.

use std::time::Duration;

use hyperdense::Settings;

use crate::answer::{Answer, MainFinding};
use crate::message::{Failure, Message};

pub(super) fn alternatives(
    answer: &mut Answer,
    count: usize,
    time_limit: Option<Duration>,
) -> Result<(), Failure> {
    let MainFinding::Choice(choice) = &answer.finding else {
        return Ok(());
    };
    let differ = answer.request.differ.unwrap_or_default();
    let settings = settings(answer, time_limit);
    let model = answer.problem.search_model()?;
    let found = model.alternatives(choice.question, &choice.solution, count, differ, &settings)?;

    let limit = answer.request.limit_name();
    let mut notes = Vec::new();
    if found.solutions.len() < count && !found.is_exhausted {
        notes.push(format!(
            "{} of {count} alternatives were found; a higher `{limit}` may find more",
            found.solutions.len()
        ));
    }
    let mut objectives = found.solutions.iter().map(|own| own.objective);
    if let Some(position) =
        objectives.position(|own| answer.prefers(own, choice.solution.objective))
    {
        notes.push(format!(
            "alternative {} is better than the first answer, which is not optimal; a higher `{limit}` may improve both",
            position + 1
        ));
    }
    if answer.request.wants_csv() {
        notes.push("the table holds only the first answer; `json` and a workbook list the alternatives too".into());
    }
    answer
        .problem
        .notes
        .extend(notes.iter().map(|note| Message::new(note)));
    answer.alternatives = Some(found);
    Ok(())
}

pub(super) fn replan(answer: &mut Answer, time_limit: Option<Duration>) -> Result<(), Failure> {
    // The losses are shown within the explanation, which a limit may have stopped.
    let (MainFinding::Choice(choice), Some(_)) = (&answer.finding, &answer.explanation) else {
        return Ok(());
    };
    let settings = settings(answer, time_limit);
    answer.replans =
        answer
            .problem
            .search_model()?
            .replan(choice.question, &choice.solution, &settings)?;
    Ok(())
}

/// The settings of the first search, with a time of their own. Whoever watches is told only of the first answer.
fn settings(answer: &Answer, time_limit: Option<Duration>) -> Settings {
    let mut settings = answer.settings.clone();
    settings.time_limit = time_limit;
    settings.progress = None;
    settings
}
