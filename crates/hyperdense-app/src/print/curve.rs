//! Weight against budget, whether from a frontier or an order.

use hyperdense::{Decimal, Frontier, Order};

use crate::answer::{Answer, Background, MainFinding, Rival};

#[derive(Clone, Copy)]
pub(super) struct CurveMark {
    pub(super) k: Decimal,
    pub(super) cost: Decimal,
    /// How many vertices are chosen.
    pub(super) count: usize,
    pub(super) weight: Decimal,
    pub(super) bound: Decimal,
    /// What the curve's rival covers.
    pub(super) baseline: Decimal,
    /// With `--holdout`, the weight in the last part and that of popularity.
    pub(super) later: Option<(Decimal, Decimal)>,
}

/// Marks at budgets that never fall.
pub(super) struct Curve {
    pub(super) marks: Vec<CurveMark>,
    /// The ranking that does better over the whole curve.
    pub(super) rival: Rival,
}

impl Curve {
    /// The curve of a `frontier` or an `order`. Other results have none.
    pub(super) fn of(answer: &Answer) -> Self {
        let mut curve = match &answer.finding {
            MainFinding::Frontier(frontier) => {
                Self::of_frontier(frontier, &answer.comparison.top_sellers)
            }
            MainFinding::Order(order) => Self::new(marks_of(order), &answer.comparison.top_sellers),
            _ => return Self::new(Vec::new(), &[]),
        };
        for (mark, score) in curve.marks.iter_mut().zip(&answer.later) {
            mark.later = Some((score.weight, score.baseline));
        }
        curve
    }

    fn new(mut marks: Vec<CurveMark>, top_sellers: &[Decimal]) -> Self {
        let lead: f64 = marks
            .iter()
            .zip(top_sellers)
            .map(|(mark, sold)| sold.to_f64() - mark.baseline.to_f64())
            .sum();
        let mut rival = Rival::Popularity;
        if lead > 0.0 {
            rival = Rival::TopSellers;
            for (mark, &sold) in marks.iter_mut().zip(top_sellers) {
                mark.baseline = sold;
            }
        }
        Self { marks, rival }
    }

    /// The curve around a single answer, which may be empty.
    pub(super) fn of_background(background: &Background) -> Self {
        match &background.frontier {
            Some(frontier) => Self::of_frontier(frontier, &background.top_sellers),
            None => Self::new(Vec::new(), &[]),
        }
    }

    fn of_frontier(frontier: &Frontier, top_sellers: &[Decimal]) -> Self {
        let mut count = 0;
        let mut marks = Vec::with_capacity(frontier.points.len());
        for point in &frontier.points {
            count = count + point.added.len() - point.removed.len();
            marks.push(CurveMark {
                k: point.k,
                cost: point.cost,
                count,
                weight: point.weight,
                bound: point.bound,
                baseline: point.baseline,
                later: None,
            });
        }
        Self::new(marks, top_sellers)
    }

    /// Whether a search had too little time to give the curve its shape: it rises in a few jumps, or a ranking beats it.
    pub(super) fn is_rough(&self) -> bool {
        let rises = |value: fn(&CurveMark) -> Decimal| {
            self.marks
                .windows(2)
                .filter(|pair| value(&pair[0]) < value(&pair[1]))
                .count()
        };
        let beaten = self
            .marks
            .iter()
            .filter(|mark| mark.weight < mark.baseline)
            .count();
        let is_proved = self.marks.iter().all(|mark| mark.weight == mark.bound);
        let is_often_beaten = 10 * beaten > self.marks.len();
        let has_few_jumps = || 4 * rises(|mark| mark.weight) < rises(|mark| mark.baseline).min(40);
        !is_proved && (is_often_beaten || has_few_jumps())
    }

    /// Whether the bound is mostly so far above the curve that it would only flatten the picture.
    pub(super) fn has_loose_bound(&self) -> bool {
        let is_loose = |mark: &&CurveMark| mark.bound.to_f64() > 1.5 * mark.weight.to_f64();
        2 * self.marks.iter().filter(is_loose).count() > self.marks.len()
    }

    /// The last mark within a budget.
    pub(super) fn at(&self, budget: f64) -> Option<&CurveMark> {
        self.marks[..self.marks.partition_point(|mark| mark.k.to_f64() <= budget)].last()
    }

    /// The position of the mark at which more stops paying.
    pub(super) fn knee(&self) -> Option<usize> {
        hyperdense::knee(self.marks.iter().map(|mark| (mark.k, mark.weight)))
    }
}

fn marks_of(order: &Order) -> Vec<CurveMark> {
    let marks = (1..).zip(&order.steps).map(|(count, step)| CurveMark {
        k: step.k,
        cost: step.k,
        count,
        weight: step.weight,
        bound: step.bound,
        baseline: step.baseline,
        later: None,
    });
    marks.collect()
}
