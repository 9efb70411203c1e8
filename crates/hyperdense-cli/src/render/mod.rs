//! Gives a result its forms: a summary for a person, JSON, CSV, BED and a web page.

mod account;
mod curve;
mod facts;
mod json;
mod plot;
mod reasons;
mod report;
mod summary;
mod table;
pub(crate) mod words;

pub(crate) use json::SCHEMA;
pub use summary::Screen;
