//! Makes the certificate of an answer: it names the vertices, renumbers the proof, and chooses the format.

use super::{
    Asked, Certificate, FORMAT_OF_KERNELS, FORMAT_OF_LIMITS, FORMAT_OF_NETWORKS,
    FORMAT_OF_OWNED_COPIES, StatedLayer, StatedLimit, Text,
};
use crate::error::Error;
use crate::model::{Decimal, Hypergraph, Layout};
use crate::proof::{Proof, Steps};
use crate::terms::{Expansion, Layers, Options, Question, Solution, Status, check_vertices};
use crate::verify::CheckedBound;
use crate::verify::canonical::Canonical;
use crate::verify::certified::meets_density;
use crate::verify::evidence::density_of;
use crate::verify::premises::saturated;
use crate::verify::renumber::renumbered;

impl Certificate {
    /// The certificate of an answer to `densest` or `min_union`, given the question and options that
    /// led to it. It holds a bound only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the question is another one, or the solution or options are not about this hypergraph.
    pub fn of_solution(
        graph: &Hypergraph,
        question: Question,
        options: &Options,
        solution: &Solution,
    ) -> Result<Self, Error> {
        let question = match question {
            Question::Densest { budget } => Asked::Densest {
                budget: Text(budget),
            },
            Question::MinUnion { target } => Asked::MinUnion {
                target: Text(target),
            },
            _ => {
                return Err(Error::Invalid(
                    "a solution answers densest or min-union".into(),
                ));
            }
        };
        let answered = solution.status.has_answer();
        let proof = solution
            .proof
            .as_ref()
            .filter(|_| solution.status != Status::Unknown);
        let bound = proof.filter(|_| answered).map(Proof::bound);
        Ok(Self {
            status: if answered {
                status(bound == Some(solution.objective))
            } else {
                solution.status
            },
            cost: Text(if answered {
                solution.cost
            } else {
                Decimal::ZERO
            }),
            weight: Text(if answered {
                solution.weight
            } else {
                Decimal::ZERO
            }),
            bound: bound.map(|bound| Text(CheckedBound::Objective(bound))),
            solver_bound: (answered && bound != Some(solution.bound))
                .then_some(Text(solution.bound)),
            ..Self::new(graph, question, options, &solution.vertices, proof)?
        })
    }

    /// The certificate of an answer to `min_expansion`. It holds a bound only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the answer or the options are not about this hypergraph.
    pub fn of_expansion(
        graph: &Hypergraph,
        options: &Options,
        expansion: &Expansion,
    ) -> Result<Self, Error> {
        let mut certificate = Self::new(
            graph,
            Asked::MinExpansion,
            options,
            &expansion.vertices,
            expansion.proof.as_ref(),
        )?;
        if expansion.status == Status::Infeasible {
            return Ok(Self {
                status: Status::Infeasible,
                proof: Steps::default(),
                ..certificate
            });
        }
        certificate.cost = Text(expansion.cost);
        certificate.weight = Text(expansion.weight);
        if let Some((price, scale)) = density_of(&certificate.proof) {
            let steps = |amount: Decimal, places| saturated(amount.floor_at(places));
            let weight = steps(expansion.weight, graph.weight_places);
            let paid_weight =
                weight.saturating_sub(steps(expansion.free_weight, graph.weight_places));
            let cost = steps(expansion.cost, graph.cost_places);
            let bound = CheckedBound::Density {
                weight: graph.as_weight(price),
                cost: graph.as_cost(scale),
            };
            certificate.status = status(meets_density(paid_weight, cost, price, scale));
            certificate.bound = Some(Text(bound));
        }
        Ok(certificate)
    }

    /// The certificate of a density decomposition. It proves the layers only if [`Options::certify`] was set.
    ///
    /// # Errors
    /// If the layers or the options are not about this hypergraph.
    pub fn of_layers(
        graph: &Hypergraph,
        options: &Options,
        layers: &Layers,
    ) -> Result<Self, Error> {
        let mut stated = Vec::new();
        for layer in &layers.layers {
            check_vertices(&layer.vertices, graph.vertex_count())?;
            let names = layer
                .vertices
                .iter()
                .map(|&vertex| graph.vertex_name(vertex).into_owned());
            stated.push(StatedLayer {
                cost: Text(layer.cost),
                weight: Text(layer.weight),
                vertices: names.collect(),
            });
        }
        Ok(Self {
            certificate: FORMAT_OF_NETWORKS,
            status: status(layers.proof.is_some()),
            weight: Text(layers.free_weight),
            layers: stated,
            ..Self::new(graph, Asked::Layers, options, &[], layers.proof.as_ref())?
        })
    }

    /// A certificate that states no value and no bound yet.
    fn new(
        graph: &Hypergraph,
        question: Asked,
        options: &Options,
        vertices: &[u32],
        proof: Option<&Proof>,
    ) -> Result<Self, Error> {
        let name = |&vertex: &u32| name_of(graph, vertex);
        let names = |vertices: &[u32]| names_of(graph, vertices);
        let canonical = Canonical::new(graph, Layout::Compact)?;
        let mut steps = proof.map(|proof| proof.steps.clone()).unwrap_or_default();
        if graph.unfolded.is_none() {
            steps = renumbered(&steps, &graph.incidence, &canonical).ok_or_else(foreign)?;
        }
        let has_limits = !graph.limits(&options.limits).is_empty()
            || !options.include.is_empty()
            || options.connected;
        let mut require = required_sets(graph, &options.require)?;
        let mut require_numbers = Vec::new();
        // The checker then counts on a coverage, where a set of vertices does not say what a hyperedge needs.
        if !require.is_empty() && (has_limits || graph.rules().is_some()) {
            let unfolded = graph.unfold(Layout::Compact)?;
            require.clear();
            require_numbers.extend(
                options
                    .require
                    .iter()
                    .map(|&edge| unfolded.edge_numbers[edge as usize]),
            );
        }
        let format = oldest_format(graph, options, has_limits);
        let limits = options
            .limits
            .iter()
            .map(|limit| limit.try_map(name).map(StatedLimit::from));
        Ok(Self {
            certificate: format.max(steps.format),
            question,
            have: names(&options.have)?,
            have_copies: names(&options.have_copies)?,
            exclude: names(&options.exclude)?,
            require,
            require_numbers,
            include: names(&options.include)?,
            limits: limits.collect::<Result<_, _>>()?,
            connected: options.connected,
            hops: options.hops,
            status: Status::Feasible,
            cost: Text(Decimal::ZERO),
            weight: Text(Decimal::ZERO),
            vertices: names(vertices)?,
            layers: Vec::new(),
            bound: None,
            solver_bound: None,
            proof: steps,
            input: canonical.fingerprint,
        })
    }
}

fn foreign() -> Error {
    Error::Invalid("the answer or its options belong to another hypergraph".into())
}

fn name_of(graph: &Hypergraph, vertex: u32) -> Result<String, Error> {
    if graph.incidence.vertices().contains(&vertex) {
        Ok(graph.vertex_name(vertex).into_owned())
    } else {
        Err(foreign())
    }
}

fn names_of(graph: &Hypergraph, vertices: &[u32]) -> Result<Vec<String>, Error> {
    vertices
        .iter()
        .map(|&vertex| name_of(graph, vertex))
        .collect()
}

/// The names of the vertices of each of these hyperedges.
fn required_sets(graph: &Hypergraph, edges: &[u32]) -> Result<Vec<Vec<String>>, Error> {
    let members = |edge: &u32| {
        if graph.incidence.edges().contains(edge) {
            names_of(graph, graph.vertices_of(*edge))
        } else {
            Err(foreign())
        }
    };
    edges.iter().map(members).collect()
}

/// The oldest format that can hold this input and these options. The proof may need a later one.
fn oldest_format(graph: &Hypergraph, options: &Options, has_limits: bool) -> u64 {
    if options.connected || options.hops.is_some() {
        FORMAT_OF_NETWORKS
    } else if graph.unfolded.is_some() {
        FORMAT_OF_KERNELS
    } else if has_limits {
        FORMAT_OF_LIMITS
    } else if !options.have_copies.is_empty() {
        FORMAT_OF_OWNED_COPIES
    } else {
        1
    }
}

fn status(optimal: bool) -> Status {
    if optimal {
        Status::Optimal
    } else {
        Status::Feasible
    }
}
