//! The paper's algorithms.

use crate::flow::DensestPart;
use crate::goal::Goal;
use crate::hypergraph::Incidence;
use crate::meter::Meter;
use crate::{Error, Options};

pub(crate) struct Approximation {
    pub(crate) vertices: Vec<u32>,
    pub(crate) guarantee: Option<String>,
}

pub(crate) fn solve(_: &Incidence, _: Goal, options: &Options, _: &mut Meter) -> Result<Approximation, Error> {
    Err(Error::Unsuited(format!("{} is not implemented; use auto", options.algorithm)))
}

pub(crate) fn linear_program(_: &Incidence, _: &mut Meter) -> Result<DensestPart, Error> {
    Err(Error::Unsuited("lp is not implemented; use flow".into()))
}
