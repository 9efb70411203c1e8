//! Gives vertices other names, which joins those that end up with the same one.

use foldhash::HashMap;

use super::numbering::Numbering;
use super::{Sets, Token};
use crate::text::Likeness;

impl Sets {
    /// Renames each vertex for whose name `new_name` gives one.
    pub(crate) fn rename<Name: AsRef<str>>(
        &mut self,
        mut new_name: impl FnMut(&str) -> Option<Name>,
    ) {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let renamed = |&token: &Token| match new_name(&self.words.name(token)) {
            Some(name) => self
                .words
                .token(name.as_ref(), self.words.line(token).unwrap_or(0)),
            None => token,
        };
        let tokens: Vec<Token> = numbering.tokens.iter().map(renamed).collect();
        let owners = self.costs.iter_mut().map(|cost| &mut cost.owner);
        for token in self
            .members
            .iter_mut()
            .chain(&mut self.declared)
            .chain(owners)
        {
            *token = tokens[numbering.number(*token) as usize];
        }
        self.details
            .rename_vertices(|token| tokens[numbering.number(token) as usize]);
    }

    /// Joins vertices whose names are alike, under the spelling that came first.
    pub(crate) fn join_alike(&mut self, likeness: Likeness) {
        let mut spellings: HashMap<String, String> = HashMap::default();
        self.rename(|name| {
            let may_vary = !name.is_ascii()
                || name
                    .bytes()
                    .any(|byte| byte.is_ascii_alphabetic() || byte == b'\'');
            may_vary.then(|| {
                spellings
                    .entry(likeness.key(name))
                    .or_insert_with(|| name.to_owned())
                    .clone()
            })
        });
    }
}
