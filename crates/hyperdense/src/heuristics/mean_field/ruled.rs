//! The mean field under rules. Offers pass from hyperedges to needs, from needs to items, and on to prerequisites.
//!
//! All follow one rule: the offer to a part is what the whole is worth with that part given for free, less what it is
//! worth without it. A hyperedge is worth its weight less the smallest lacks that complete it, or else nothing.

use super::{DAMPING, PositivePart, Schedule, larger, next_budget};
use crate::model::{Coverage, Rows};
use crate::multipliers::Multipliers;
use crate::run::{Goal, Meter};

/// The items within this share of their charge share the last of each row.
const WIDTH: f64 = 0.1;
/// The lack of a part that does not exist.
const ENDLESS: f32 = 1e30;

/// The items from the most to the least likely. They spend `budget`, which for a target is only the first guess.
pub(crate) fn rank_under_rules(
    coverage: &Coverage,
    goal: Goal,
    budget: u64,
    schedule: Schedule,
    meter: &mut Meter,
) -> Vec<u32> {
    let mut field = RuledField::new(coverage);
    let rooms = coverage.budgets_within(budget);
    let mut multipliers = Multipliers::within(&coverage.limits, coverage.items().collect(), &rooms);
    let mut budget = budget as f32;
    meter.spend(3 * coverage.size());
    for pass in 0..schedule.passes {
        multipliers.set_budget(budget.into());
        multipliers.balance(&field.gains(), WIDTH, meter);
        let (temperature, margin) =
            schedule.temperature_and_margin(pass, multipliers.typical_charge() as f32);
        let positive_part = PositivePart::at(temperature);
        field.charge(&multipliers.charges());
        field.price_needs();
        let covered = field.offer_to_needs(positive_part, margin);
        field.offer_to_items(positive_part);
        field.offer_to_prerequisites(positive_part);
        budget = next_budget(goal, budget, covered, pass);
        if meter.spend(field.work()) {
            break;
        }
    }
    let gains = field.gains();
    multipliers.balance(&gains, WIDTH, meter);
    multipliers.ranking(&gains)
}

struct RuledField<'a> {
    coverage: &'a Coverage,
    /// The hyperedges that may still count.
    edges: Vec<FieldEdge>,
    /// For each of `edges`, its needs, and side by side with them its offers.
    needs: Rows,
    offers_to_needs: Vec<f32>,
    /// For each need, what its cheapest item lacks without it, and that less all that it is offered.
    need_prices: Vec<f32>,
    need_lacks: Vec<f32>,
    /// One offer for each item of each need.
    offers_to_items: Vec<f32>,
    /// For each item, its charge, and that less all that it gains.
    item_charges: Vec<f32>,
    item_lacks: Vec<f32>,
    /// For each prerequisite of each item, what the item offers it, and what it charges the item.
    offers_to_prerequisites: Vec<f32>,
    charges_of_prerequisites: Vec<f32>,
}

#[derive(Clone, Copy)]
struct FieldEdge {
    weight: f32,
    least: u32,
}

/// That one item requires another.
struct PrerequisiteArc {
    /// The place in the list of all prerequisites.
    arc: usize,
    item: usize,
    required: usize,
}

impl<'a> RuledField<'a> {
    /// Each hyperedge and each need starts by offering even shares.
    fn new(coverage: &'a Coverage) -> Self {
        let heaviest = coverage
            .weights
            .iter()
            .max()
            .map_or(0.0, |&weight| weight as f32);
        let mut field = Self {
            coverage,
            edges: Vec::new(),
            needs: coverage.edges.clone(),
            offers_to_needs: Vec::with_capacity(coverage.edges.items.len()),
            need_prices: vec![0.0; coverage.needs.len()],
            need_lacks: vec![0.0; coverage.needs.len()],
            offers_to_items: Vec::new(),
            item_charges: vec![0.0; coverage.costs.len()],
            item_lacks: vec![0.0; coverage.costs.len()],
            offers_to_prerequisites: vec![0.0; coverage.prerequisites.items.len()],
            charges_of_prerequisites: vec![0.0; coverage.prerequisites.items.len()],
        };
        for (edge, needs) in coverage.edges.iter().enumerate() {
            let bonus = if coverage.required[edge] {
                100.0 * heaviest
            } else {
                0.0
            };
            let weight = coverage.weights[edge] as f32 + bonus;
            let share = weight / needs.len() as f32;
            for &need in needs {
                field.need_lacks[need as usize] -= share;
                field.offers_to_needs.push(share);
            }
            field.edges.push(FieldEdge {
                weight,
                least: coverage.least[edge],
            });
        }
        for (items, lack) in coverage.needs.iter().zip(&field.need_lacks) {
            let share = -lack / items.len() as f32;
            for &item in items {
                field.item_lacks[item as usize] -= share;
                field.offers_to_items.push(share);
            }
        }
        field
    }

    /// The work of one pass.
    fn work(&self) -> usize {
        4 * self.offers_to_needs.len()
            + 10 * self.edges.len()
            + 6 * (self.offers_to_items.len() + self.offers_to_prerequisites.len())
    }

    fn gains(&self) -> Vec<f64> {
        let gain = |(charge, lack): (&f32, &f32)| f64::from(charge - lack).max(0.0);
        self.item_charges
            .iter()
            .zip(&self.item_lacks)
            .map(gain)
            .collect()
    }

    fn charge(&mut self, charges: &[f64]) {
        for (item, &charge) in charges.iter().enumerate() {
            self.item_lacks[item] += charge as f32 - self.item_charges[item];
            self.item_charges[item] = charge as f32;
        }
    }

    /// What the two cheapest items of a need would lack without its offers.
    fn two_least_lacks(&self, need: u32) -> (f32, f32) {
        let mut least = ENDLESS;
        let mut second = ENDLESS;
        for slot in self.coverage.needs.span(need) {
            let item = self.coverage.needs.items[slot];
            let lack = self.item_lacks[item as usize] + self.offers_to_items[slot];
            second = second.min(least.max(lack));
            least = least.min(lack);
        }
        (least, second)
    }

    fn price_needs(&mut self) {
        for need in 0..self.need_prices.len() {
            let (price, _) = self.two_least_lacks(need as u32);
            self.need_lacks[need] += price - self.need_prices[need];
            self.need_prices[need] = price;
        }
    }

    /// Renews each offer in turn, and gives up the hyperedges that fall short by far more than `margin`. Returns about
    /// the weight that the needs which lack nothing cover.
    fn offer_to_needs(&mut self, positive_part: PositivePart, margin: f32) -> f32 {
        let Rows {
            starts,
            items: needs,
        } = &mut self.needs;
        let offers = &mut self.offers_to_needs;
        let lacks = &mut self.need_lacks;
        let mut start = 0;
        let mut kept = 0;
        let mut covered = 0.0f64;
        // For each need of a hyperedge, what it would lack without that hyperedge's offer.
        let mut own_lacks = Vec::new();
        let mut scratch = Vec::new();
        for number in 0..self.edges.len() {
            let edge = self.edges[number];
            let span = start..starts[number + 1] as usize;
            start = span.end;
            let mut met = 0;
            own_lacks.clear();
            own_lacks.extend(span.clone().map(|slot| {
                let lack = lacks[needs[slot] as usize];
                met += u32::from(lack <= 0.0);
                positive_part.of(lack + offers[slot])
            }));
            covered += f64::from(if met >= edge.least { edge.weight } else { 0.0 });

            let cheapest = Cheapest::of(&own_lacks, edge.least as usize, &mut scratch);
            if cheapest.total - cheapest.last > 1.5 * edge.weight + margin {
                for slot in span {
                    lacks[needs[slot] as usize] += offers[slot];
                }
                continue;
            }
            let surplus = edge.weight - cheapest.total;
            // A need that is not among the cheapest would take the place of the last of them.
            let offer_to_spare =
                positive_part.of(surplus + cheapest.last) - positive_part.of(surplus);
            let end = starts[kept] as usize;
            for ((place, slot), &own) in (end..).zip(span.clone()).zip(&own_lacks) {
                let with = surplus + own;
                let offer = positive_part.of(with) - positive_part.of(with - cheapest.next);
                let wanted = if own <= cheapest.last {
                    offer
                } else {
                    offer_to_spare
                };
                let change = DAMPING * (-larger(-wanted, -edge.weight) - offers[slot]);
                needs[place] = needs[slot];
                offers[place] = offers[slot] + change;
                lacks[needs[place] as usize] -= change;
            }
            starts[kept + 1] = (end + span.len()) as u32;
            self.edges[kept] = edge;
            kept += 1;
        }
        offers.truncate(starts[kept] as usize);
        self.edges.truncate(kept);
        covered as f32
    }

    /// A need offers an item all that it gains, but no more than another item would take to meet it.
    fn offer_to_items(&mut self, positive_part: PositivePart) {
        let needs = &self.coverage.needs;
        for need in 0..needs.len() {
            let gain = self.need_prices[need] - self.need_lacks[need];
            let (least, second) = self.two_least_lacks(need as u32);
            let span = needs.span(need as u32);
            let damping = if span.len() == 1 { 1.0 } else { DAMPING };
            for slot in span {
                let lack = &mut self.item_lacks[needs.items[slot] as usize];
                let offer = &mut self.offers_to_items[slot];
                let rival = if *lack + *offer <= least {
                    second
                } else {
                    least
                };
                let change = damping * (gain.min(positive_part.of(rival)) - *offer);
                *offer += change;
                *lack -= change;
            }
        }
    }

    /// An item offers its prerequisites what it has to spare, and they charge it what they lack. One pass in each
    /// direction settles a whole chain.
    fn offer_to_prerequisites(&mut self, positive_part: PositivePart) {
        let coverage = self.coverage;
        if !coverage.has_prerequisites() {
            return;
        }
        // Within a cycle an offer would come back to its sender, and grow without end.
        let arcs = |&item: &u32| {
            let link = move |arc: usize| PrerequisiteArc {
                arc,
                item: item as usize,
                required: coverage.prerequisites.items[arc] as usize,
            };
            let links = coverage.prerequisites.span(item).map(link);
            links.filter(|link| coverage.ranks[link.item] != coverage.ranks[link.required])
        };
        let offers = &mut self.offers_to_prerequisites;
        let charges = &mut self.charges_of_prerequisites;
        for PrerequisiteArc {
            arc,
            item,
            required,
        } in coverage.cycles.items.iter().rev().flat_map(arcs)
        {
            let offer = positive_part.of(charges[arc] - self.item_lacks[item]);
            self.item_lacks[required] -= offer - offers[arc];
            offers[arc] = offer;
        }
        for PrerequisiteArc {
            arc,
            item,
            required,
        } in coverage.cycles.items.iter().flat_map(arcs)
        {
            let charge = positive_part.of(self.item_lacks[required] + offers[arc]);
            self.item_lacks[item] += charge - charges[arc];
            charges[arc] = charge;
        }
    }
}

/// The needs by which a hyperedge is completed most cheaply.
struct Cheapest {
    /// The sum of their lacks, and the largest.
    total: f32,
    last: f32,
    /// The least lack of another need.
    next: f32,
}

impl Cheapest {
    #[inline]
    fn of(lacks: &[f32], count: usize, scratch: &mut Vec<f32>) -> Self {
        let mut cheapest = lacks;
        let mut next = ENDLESS;
        if count < lacks.len() {
            scratch.clear();
            scratch.extend(lacks);
            // The bits of floats that are not negative sort as the floats do.
            let (lower, nth, _) = scratch.select_nth_unstable_by_key(count, |lack| lack.to_bits());
            cheapest = lower;
            next = *nth;
        }
        Self {
            total: cheapest.iter().sum(),
            last: cheapest.iter().copied().fold(0.0, larger),
            next,
        }
    }
}
