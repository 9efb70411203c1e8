//! Alternatives and replans, against brute force.

use std::num::NonZeroU32;

use rand::RngExt;

use super::names;
use crate::run::{Goal, Random, SolverAnswer};
use crate::testing::brute_force::{self, for_seeds, optimum};
use crate::testing::failures::{assert_refused, assert_rejected};
use crate::testing::goals::{assert_brackets, question_of, solve};
use crate::testing::networks::{allowed_in_network, draw_network_conditions};
use crate::testing::ruled::RuledCase;
use crate::*;

struct Answered {
    graph: Hypergraph,
    options: Options,
    goal: Goal,
    /// Every selection that the conditions allow.
    sets: Vec<SolverAnswer>,
    first: Solution,
}

impl Answered {
    /// Plain, ruled and connected cases, unless the one that is drawn has no answer.
    fn draw(random: &mut Random) -> Option<Self> {
        let (graph, mut options) = if random.random_ratio(1, 3) {
            let graph = brute_force::hypergraph(random, 9);
            let options = brute_force::options(random, &graph);
            (graph, options)
        } else {
            let RuledCase { graph, options, .. } = RuledCase::draw(random);
            (graph, options)
        };
        if random.random_ratio(1, 4) {
            draw_network_conditions(&mut options, &graph, random);
        }
        let goal = brute_force::goal(random, &graph.incidence);
        let outcome = solve(&graph, goal, &options);
        let Ok(first) = outcome else {
            assert_refused(outcome, "more hops away");
            return None;
        };
        let sets = allowed_in_network(&graph, &options);
        first.status.has_answer().then_some(Self {
            graph,
            options,
            goal,
            sets,
            first,
        })
    }

    fn model(&self) -> Model<'_> {
        Model::new(&self.graph, self.options.conditions()).unwrap()
    }

    fn best(&self) -> Option<Decimal> {
        optimum(&self.sets, self.goal).map(|best| self.goal.shown(&self.graph, best))
    }

    fn is_exact(&self) -> bool {
        self.options.work_limit.is_none()
    }

    fn differs(&self, vertices: &[u32], earlier: &[u32], differ: Differ) -> bool {
        let mut left_out = earlier.to_vec();
        left_out.dedup();
        left_out.retain(|vertex| !vertices.contains(vertex));
        let is_required = |vertex: &u32| {
            self.options
                .require
                .iter()
                .any(|&edge| self.graph.vertices_of(edge).contains(vertex))
        };
        let may_stay = |vertex: &u32| {
            left_out.contains(vertex)
                || self.options.include.contains(vertex)
                || is_required(vertex)
        };
        match differ {
            Differ::By(count) => left_out.len() >= count.get() as usize,
            Differ::All => earlier.iter().all(may_stay),
        }
    }

    fn claim(&self, solution: &Solution) -> Claim {
        let mut claim = Claim::new(question_of(&self.graph, self.goal));
        claim.have = names(&self.graph, &self.options.have);
        claim.have_copies = names(&self.graph, &self.options.have_copies);
        claim.include = names(&self.graph, &self.options.include);
        claim.require_numbers = self.options.require.clone();
        claim.vertices = names(&self.graph, &solution.vertices);
        claim.weight = Some(solution.weight);
        claim
    }
}

#[test]
fn each_alternative_is_the_best_that_differs_from_all_before_it() {
    let mut compared = 0;
    for_seeds(1200, |random| {
        let Some(mut case) = Answered::draw(random) else {
            return;
        };
        let differ = NonZeroU32::new(random.random_range(0..3)).map_or(Differ::All, Differ::By);
        let question = question_of(&case.graph, case.goal);
        let found = case
            .model()
            .alternatives(question, &case.first, 3, differ, &case.options.settings())
            .unwrap();
        let mut claim = case.claim(&case.first);
        claim.differ = differ;
        let mut earlier = case.first.vertices.clone();
        for solution in &found.solutions {
            let mut sets = std::mem::take(&mut case.sets);
            sets.retain(|set| case.differs(&set.vertices, &earlier, differ));
            case.sets = sets;
            assert!(
                case.sets
                    .iter()
                    .any(|set| set.vertices == solution.vertices)
            );
            assert_brackets(solution, case.best().unwrap());
            assert!(solution.status == Status::Optimal || !case.is_exact());
            assert_eq!(solution.limits.len(), case.first.limits.len());
            claim.alternatives.push(case.claim(solution));
            earlier = solution.vertices.clone();
            compared += 1;
        }
        assert!(found.solutions.len() == 3 || found.is_exhausted || !case.is_exact());
        if found.is_exhausted && differ != Differ::All && matches!(case.goal, Goal::Densest { .. })
        {
            let best_left = case
                .sets
                .iter()
                .filter(|set| case.differs(&set.vertices, &earlier, differ));
            let by_owned = case
                .sets
                .iter()
                .find(|set| set.vertices.is_empty())
                .map_or(0, |set| set.weight);
            assert!(optimum(best_left, case.goal).is_none_or(|weight| weight <= by_owned));
        }
        verify(&case.graph, claim.clone()).unwrap();
        claim.alternatives.push(case.claim(&case.first));
        let reason = "only 0 of the vertices of the first answer are left out";
        assert_rejected(verify(&case.graph, claim), Fault::Feasibility, reason);
    });
    assert!(compared > 300, "{compared}");
}

#[test]
fn each_replan_is_the_best_answer_without_its_vertex() {
    let mut compared = 0;
    for_seeds(500, |random| {
        let Some(case) = Answered::draw(random) else {
            return;
        };
        let question = question_of(&case.graph, case.goal);
        let replans = case
            .model()
            .replan(question, &case.first, &case.options.settings())
            .unwrap();
        assert_eq!(replans.len(), case.first.vertices.chunk_by(u32::eq).count());
        for replan in replans {
            let without = case
                .sets
                .iter()
                .filter(|set| !set.vertices.contains(&replan.vertex));
            let best = optimum(without, case.goal).map(|best| case.goal.shown(&case.graph, best));
            match replan.status {
                Status::Optimal | Status::Infeasible => assert_eq!(replan.objective, best),
                _ => assert!(!case.is_exact()),
            }
            let Some(objective) = replan.objective else {
                continue;
            };
            let mut vertices = [&case.first.vertices[..], &replan.added].concat();
            vertices.retain(|&vertex| vertex != replan.vertex);
            for removed in &replan.removed {
                let place = vertices.iter().position(|vertex| vertex == removed);
                vertices.remove(place.unwrap());
            }
            vertices.sort_unstable();
            let set = case
                .sets
                .iter()
                .find(|set| set.vertices == vertices)
                .unwrap();
            assert!(case.goal.allows(set.cost, set.weight));
            assert_eq!(
                case.goal.shown(&case.graph, case.goal.objective(set)),
                objective
            );
            compared += 1;
        }
    });
    assert!(compared > 300, "{compared}");
}

#[test]
fn segments_are_replanned_but_have_no_alternatives() {
    let mut builder = IntervalsBuilder::new();
    let track = builder.track("");
    for (start, end) in [(0, 10), (0, 10), (20, 30)] {
        builder.interval(track, start.into(), end.into()).unwrap();
    }
    let intervals = builder.build().unwrap();
    let model = Model::new(&intervals, Conditions::default()).unwrap();
    let settings = Settings::default();
    let question = Question::Densest { budget: 10.into() };
    let answer = model.densest(10, &settings).unwrap();
    let replans = model.replan(question, &answer, &settings).unwrap();
    assert_eq!(replans[0].objective, Some(1.into()));
    assert_eq!(replans[0].status, Status::Optimal);
    let refusal = model
        .alternatives(question, &answer, 1, Differ::All, &settings)
        .unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "intervals cannot be used with alternatives"
    );
}
