//! One tree that refutes one claim, in parts that threads work on side by side.
//!
//! Parts are dealt between rounds of counted work, so the outcome never depends on how the threads were scheduled.

use super::node::Verdict;
use super::tree::Tree;
use crate::proof::Transcript;
use crate::run::{Goal, Meter, SolverAnswer, side_by_side};

/// Each thread is dealt this many parts, since the size of a part cannot be foreseen.
const PARTS_PER_THREAD: usize = 4;

/// A proof that no answer is better than `objective`, or than the best if that is better.
pub(super) struct Pass<'a> {
    pub(super) objective: u64,
    /// The work so far, on all threads together.
    pub(super) work: u64,
    /// The parts of the tree, in the order of the proof.
    parts: Vec<Subtree<'a>>,
}

enum Subtree<'a> {
    Open(Box<Tree<'a>>),
    Closed(Transcript),
}

/// What one thread did in a round.
struct Visited {
    best: SolverAnswer,
    nodes: u64,
    work: u64,
}

impl<'a> Pass<'a> {
    pub(super) fn new(objective: u64, tree: Tree<'a>) -> Self {
        Self {
            objective,
            work: 0,
            parts: vec![Subtree::Open(Box::new(tree))],
        }
    }

    /// The whole proof, once every part is closed.
    pub(super) fn proof(&mut self) -> Option<&mut Transcript> {
        if let [Subtree::Closed(transcript)] = &mut self.parts[..] {
            Some(transcript)
        } else {
            None
        }
    }

    /// Works for about `work` on each thread, and returns how many nodes were visited.
    pub(super) fn run(
        &mut self,
        goal: Goal,
        best: &mut SolverAnswer,
        work: u64,
        threads: usize,
        meter: &mut Meter,
    ) -> u64 {
        self.divide(if threads == 1 {
            1
        } else {
            PARTS_PER_THREAD * threads
        });
        let mut parts_by_thread: Vec<Vec<&mut Subtree>> =
            (0..threads).map(|_| Vec::new()).collect();
        let open = self
            .parts
            .iter_mut()
            .filter(|part| matches!(part, Subtree::Open(_)));
        for (number, part) in open.enumerate() {
            parts_by_thread[number % threads].push(part);
        }
        parts_by_thread.retain(|parts| !parts.is_empty());

        let start = meter.work();
        let end = start.saturating_add(work);
        let mut nodes = 0;
        side_by_side(
            &mut parts_by_thread,
            best,
            meter,
            |parts, best, meter| {
                let mut found = Visited {
                    best: best.clone(),
                    nodes: 0,
                    work: 0,
                };
                for part in parts {
                    found.nodes += part.run(goal, self.objective, &mut found.best, end, meter);
                }
                found.work = meter.work() - start;
                found
            },
            |best, found| {
                goal.keep_better(best, found.best);
                nodes += found.nodes;
                self.work += found.work;
            },
        );
        self.join_closed_parts();
        nodes
    }

    /// Makes one transcript of each stretch of closed parts.
    fn join_closed_parts(&mut self) {
        self.parts
            .dedup_by(|later, earlier| match (earlier, later) {
                (Subtree::Closed(earlier), Subtree::Closed(later)) => {
                    earlier.append(later);
                    true
                }
                _ => false,
            });
    }

    /// Has open parts give away branches, until there are `wanted` or none has any.
    fn divide(&mut self, wanted: usize) {
        let mut open = self
            .parts
            .iter()
            .filter(|part| matches!(part, Subtree::Open(_)))
            .count();
        loop {
            let before = open;
            for place in (0..self.parts.len()).rev() {
                if open < wanted
                    && let Subtree::Open(tree) = &mut self.parts[place]
                    && let Some(other) = tree.give_away()
                {
                    self.parts.insert(place + 1, Subtree::Open(Box::new(other)));
                    open += 1;
                }
            }
            if open == before {
                return;
            }
        }
    }
}

impl Subtree<'_> {
    /// Visits nodes until the part is closed or the meter reaches `end`, and returns how many.
    fn run(
        &mut self,
        goal: Goal,
        aim: u64,
        best: &mut SolverAnswer,
        end: u64,
        meter: &mut Meter,
    ) -> u64 {
        let Self::Open(tree) = self else { return 0 };
        goal.keep_better(&mut tree.best, best.clone());
        let mut nodes = 0;
        let mut is_open = true;
        while is_open && meter.work() < end && !meter.stopped() {
            // A better answer only makes the claim harder, so what was refuted before stays refuted.
            let own = goal.objective(&tree.best);
            let objective = if goal.prefers(own, aim) { own } else { aim };
            match goal
                .to_beat(objective)
                .and_then(|claim| tree.visit(claim, false, meter))
            {
                None => break,
                Some(Verdict::Again) => continue,
                Some(Verdict::Open { sides, slack }) => tree.split_between(&sides, slack, meter),
                Some(Verdict::Stalled(choice)) => tree.split(choice, true),
                Some(Verdict::Closed { .. }) => is_open = tree.backtrack(),
            }
            nodes += 1;
        }
        goal.keep_better(best, tree.best.clone());
        if !is_open {
            *self = Self::Closed(tree.transcript.take());
        }
        nodes
    }
}
