//! The engine under rules. The plain engine does all that it can, and the search under rules sees only a kernel.

mod plain;
mod run;

use run::RuledRun;

use crate::presolve::Mark;
use crate::rules::{Fit, PlainForm, RuledKernel, RuledOutcome, RuledTask};
use crate::run::{Controls, Meter};

/// `marks` must respect the prerequisites, and the best answer of the task must agree with them.
pub(crate) fn solve_under_rules(
    task: RuledTask,
    marks: &[Mark],
    controls: &Controls,
    meter: &mut Meter,
) -> RuledOutcome {
    if task.best.is_some() && meter.spend(1) {
        return RuledOutcome::trivial(&task, controls.certify);
    }
    match RuledKernel::presolved(task.coverage, marks, task.budget(), controls.certify, meter) {
        Ok(kernel) => kernel.solve(task, controls, meter, solve_kernel),
        Err(steps) => RuledOutcome::impossible(controls.certify.then_some(steps)),
    }
}

/// Each stage does nothing once the gap is closed, no answer can exist, or the meter has stopped.
fn solve_kernel(task: RuledTask, controls: &Controls, meter: &mut Meter) -> RuledOutcome {
    let forms = PlainForm::all(task.coverage, meter);
    let mut run = RuledRun::new(task, controls);
    // Taking all that presolve has left may be possible, or may not be enough.
    run.try_everything();
    for form in forms {
        // Where presolve has left no choice, the plain engine does it all. Elsewhere it gives a start or a bound.
        run.solve_plain_form(&form, meter);
        if form.fit == Fit::Exact {
            return run.outcome;
        }
    }
    // The limits alone may leave no selection at all.
    run.refute_limits(meter);
    // A mean field sees what pays only together, which no move of a single item does.
    run.anneal(meter);
    run.search_and_prove(meter);
    run.outcome
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Goal;
    use crate::solve::Instance;
    use crate::testing::metered::assert_stops_soon;

    #[test]
    fn each_goal_answers_to_the_meter_under_each_rule() {
        let goals = [
            Goal::Densest { budget: 900 },
            Goal::MinUnion { target: 1000 },
            Goal::MinUnion { target: 3000 },
        ];
        for goal in goals {
            assert_stops_soon(|instance, settings, meter| {
                let popular = instance.take(&instance.ranking(None), goal);
                let start = instance.allowed_items(&popular);
                let task = RuledTask {
                    coverage: &instance.coverage,
                    goal,
                    best: start.filter(|start| goal.allows(start.cost, start.weight)),
                    guess: &[],
                };
                solve_under_rules(task, &instance.marks, &Controls::new(settings), meter);
            });
        }
    }
}
