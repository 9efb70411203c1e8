//! Plain hypergraphs on the items of a kernel, so that the plain engine can do the work that no rule touches.

use crate::model::{Coverage, Incidence};
use crate::run::Meter;

/// How the weight that a selection covers in a plain form compares with what it covers under the rules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The best answers are the same.
    Exact,
    /// It is never more, since each choice has been made. So the form gives good answers.
    Restriction,
    /// It is never less, since all that leaves a choice counts as met. So the bounds of the form hold.
    Relaxation,
}

pub(crate) struct PlainForm {
    /// Its hyperedges have the numbers of the coverage, and hold the prerequisites of their items.
    pub(crate) graph: Incidence,
    pub(crate) fit: Fit,
}

impl PlainForm {
    /// The forms that are worth solving: an exact one, or those that are near enough. There are none where the closure
    /// of the prerequisites would be many times as large as the kernel.
    pub(crate) fn all(coverage: &Coverage, meter: &mut Meter) -> Vec<Self> {
        let parameters = meter.parameters();
        let most = parameters.largest_closure + parameters.closure_growth * coverage.size();
        let mut forms = Vec::new();
        for fit in suitable_fits(coverage, parameters.plain_share) {
            let mut size = 0;
            let gives_up = |members: usize| {
                size += members;
                meter.spend(3 * members + 4) || size > most
            };
            let graph = match fit {
                Fit::Exact | Fit::Relaxation => coverage.closure(gives_up),
                Fit::Restriction => coverage.closure_of(&favourites(coverage), |_| true, gives_up),
            };
            if let Some(graph) = graph {
                forms.push(Self { graph, fit });
            }
        }
        forms
    }
}

/// A form suits if it is true to this share of the needs of all hyperedges.
fn suitable_fits(coverage: &Coverage, share: f64) -> Vec<Fit> {
    if !coverage.has_choices() {
        // A minimum can ask for an item that completes nothing, and the closure would not give that its prerequisites.
        let is_exact = !(coverage.limits.has_minima() && coverage.has_prerequisites());
        let fit = if is_exact {
            Fit::Exact
        } else {
            Fit::Relaxation
        };
        return vec![fit];
    }
    let mut not_spare = 0;
    let mut without_choice = 0;
    let mut choices = 0;
    for edge in coverage.edge_numbers() {
        for &need in coverage.edges.row(edge) {
            let item_count = coverage.needs.span(need).len();
            choices += item_count;
            if !coverage.has_spare_needs(edge) {
                not_spare += 1;
                without_choice += usize::from(item_count == 1);
            }
        }
    }
    let needs = coverage.edges.items.len() as f64;
    let mut fits = Vec::new();
    // With many items to a need, a choice that is made in advance is seldom the right one.
    if not_spare as f64 >= share * needs && share * choices as f64 <= 2.0 * needs {
        fits.push(Fit::Restriction);
    }
    if without_choice as f64 >= share * needs {
        fits.push(Fit::Relaxation);
    }
    fits
}

/// For each need, its item that serves the most weight for its cost.
fn favourites(coverage: &Coverage) -> Vec<Option<u32>> {
    let mut served = vec![0.0; coverage.costs.len()];
    for (items, edges) in coverage.needs.iter().zip(coverage.edges_of.iter()) {
        let weight: f64 = edges
            .iter()
            .map(|&edge| coverage.weights[edge as usize] as f64)
            .sum();
        for &item in items {
            served[item as usize] += weight;
        }
    }
    let rate = |item: u32| served[item as usize] / (coverage.cost(item) as f64 + 1e-9);
    let favourite = |items: &[u32]| {
        let items = items.iter().copied();
        items.max_by(|&left, &right| rate(left).total_cmp(&rate(right)))
    };
    coverage.needs.iter().map(favourite).collect()
}
