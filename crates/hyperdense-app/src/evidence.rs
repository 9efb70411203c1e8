//! What a file of evidence holds.

use hyperdense::Certificate;
use serde::{Deserialize, Serialize};

/// The certificate of one answer, or those of a frontier.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum EvidenceFile {
    Single(Box<Certificate>),
    Frontier(FrontierCertificate),
}

/// A certificate of `densest` for each of some budgets, in rising order.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(crate) struct FrontierCertificate {
    pub(crate) certificate: u64,
    pub(crate) frontier: Vec<Certificate>,
}

impl FrontierCertificate {
    pub(crate) const FORMAT: u64 = 2;
}
