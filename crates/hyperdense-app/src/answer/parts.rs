//! A list for each part of the input, and their totals.

use hyperdense::{Decimal, Question, Status};

use super::later::baseline_keys;
use super::question::question_keys;
use super::{
    Answer, LaterScore, RangeLists, Rival, SelectionTotals, Smoothing, judging, sum, values,
};
use crate::field::{Field, Fields, List, fields};
use crate::kept::Kept;

pub(crate) struct Parts {
    pub(crate) question: Question,
    pub(crate) parts: Vec<PartAnswer>,
    /// The rows of all their lists.
    pub(crate) lists: RangeLists,
    /// What they share under `robust`.
    pub(crate) smoothing: Option<Smoothing>,
    /// With a holdout, all parts together, and where that begins unless it is a share.
    pub(crate) later: Option<LaterScore>,
    pub(crate) holdout_from: Option<String>,
}

/// What is kept of the answer for one part. The answer itself holds every vertex of the input several times over.
pub(crate) struct PartAnswer {
    pub(crate) name: String,
    pub(crate) keys: Kept,
    pub(crate) status: Status,
    pub(crate) edges: usize,
    pub(crate) total_weight: Decimal,
    /// How many vertices are chosen, and what they cost and cover.
    pub(crate) chosen: usize,
    pub(crate) cost: Decimal,
    pub(crate) weight: Decimal,
    /// The objective of each rival that is an answer itself.
    pub(crate) baselines: Vec<(Rival, Decimal)>,
    pub(crate) later: Option<LaterScore>,
}

impl PartAnswer {
    pub(crate) fn new(name: &str, answer: &Answer) -> Self {
        let mut keys = answer.fields();
        // The whole result has the notes on the input, once.
        keys.retain(|(key, _)| *key != "notes");
        keys.push(("notes", List::of(answer.notes(), Field::Message).into()));
        let totals = match answer.finding.selection() {
            Some(totals) if !answer.is_negative() => totals,
            _ => SelectionTotals::default(),
        };
        let fair = answer.comparison.baselines.iter().filter(|own| own.is_fair);
        Self {
            name: name.into(),
            keys: Field::Record(keys).into(),
            status: answer.finding.status().unwrap_or(Status::Unknown),
            edges: answer.problem.size().edges,
            total_weight: answer.problem.size().weight,
            chosen: answer.finding.vertices().chunk_by(u32::eq).count(),
            cost: totals.cost,
            weight: totals.weight,
            baselines: fair.map(|own| (own.rival, own.objective)).collect(),
            later: answer.later_score().cloned(),
        }
    }

    pub(crate) fn baseline(&self, rival: Rival) -> Option<Decimal> {
        Some(self.baselines.iter().find(|(own, _)| *own == rival)?.1)
    }
}

impl Parts {
    /// It is optimal if every list is, and has no answer only if no part has one.
    pub(crate) fn status(&self) -> Status {
        let all_are = |status| self.parts.iter().all(|part| part.status == status);
        match self.answered().next() {
            _ if all_are(Status::Optimal) => Status::Optimal,
            Some(_) => Status::Feasible,
            None if all_are(Status::Infeasible) => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    pub(crate) fn answered(&self) -> impl Iterator<Item = &PartAnswer> {
        self.parts.iter().filter(|part| part.status.has_answer())
    }

    pub(crate) fn cost(&self) -> Decimal {
        sum(self.parts.iter().map(|part| part.cost))
    }

    pub(crate) fn weight(&self) -> Decimal {
        sum(self.parts.iter().map(|part| part.weight))
    }

    /// The total of each rival that every part with an answer has.
    pub(crate) fn baselines(&self) -> Vec<(Rival, Decimal)> {
        let mut totals = Vec::new();
        let Some(first) = self.answered().next() else {
            return totals;
        };
        for &(rival, _) in &first.baselines {
            let each: Option<Vec<Decimal>> =
                self.answered().map(|part| part.baseline(rival)).collect();
            if let Some(each) = each {
                totals.push((rival, sum(each.into_iter())));
            }
        }
        totals
    }

    pub(super) fn keys<'a>(&'a self, answer: &'a Answer) -> Fields<'a> {
        let mut keys = question_keys(self.question);
        keys.extend(fields! {
            "by": answer.problem.dataset.part_column(),
            "status": self.status().name(),
            "seconds": values::in_seconds(answer.elapsed),
            "total_weight": answer.problem.size().weight,
            "cost": self.cost(),
            "weight": self.weight(),
            "baselines": baseline_keys(&self.baselines()),
        });
        if let Some(smoothing) = &self.smoothing {
            keys.push(("robust", judging::smoothing_keys(smoothing, answer).into()));
        }
        if let Some(later) = &self.later {
            let mut holdout = fields! {
                "share": answer.request.holdout,
                "from": self.holdout_from.as_deref(),
                "refit": answer.request.refit,
            };
            holdout.extend(later.keys());
            keys.push(("holdout", holdout.into()));
        }
        let entry = |part: &'a PartAnswer| (part.name.as_str().into(), (&part.keys).into());
        keys.push(("parts", Field::Map(self.parts.iter().map(entry).collect())));
        keys
    }
}
