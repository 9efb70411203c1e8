//! Gives vertices other names, which joins those that end up with the same one.

use foldhash::HashMap;

use super::Sets;
use super::numbering::Numbering;
use crate::text::Likeness;

impl Sets {
    /// Renames each vertex for whose name `new_name` gives one.
    pub(crate) fn rename<Name: AsRef<str>>(
        &mut self,
        mut new_name: impl FnMut(&str) -> Option<Name>,
    ) {
        let numbering = Numbering::new(&self.members, &self.declared, &self.words);
        let mut tokens = Vec::with_capacity(numbering.tokens.len());
        for &token in &numbering.tokens {
            let renamed = match new_name(&self.words.name(token)) {
                Some(name) => {
                    let line = self.words.line(token).unwrap_or(0);
                    self.words.token(name.as_ref(), line)
                }
                None => token,
            };
            tokens.push(renamed);
        }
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
            if !may_vary {
                return None;
            }
            let first = spellings
                .entry(likeness.key(name))
                .or_insert_with(|| name.to_owned());
            Some(first.clone())
        });
    }
}
