//! The keys that say what was asked.

use hyperdense::{Question, Target};

use crate::field::{Fields, fields};
use crate::request::question_name;

pub(super) fn question_keys<'a>(question: Question) -> Fields<'a> {
    let mut keys = fields! { "question": question_name(question) };
    keys.extend(match question {
        Question::Densest { budget } => fields! { "budget": budget },
        Question::MinUnion {
            target: Target::Weight(weight),
        } => fields! { "target": weight },
        Question::MinUnion { target } => fields! { "target": target.to_string() },
        Question::Frontier { max_k } | Question::Order { max_k } => fields! { "max_k": max_k },
        _ => Vec::new(),
    });
    keys
}
