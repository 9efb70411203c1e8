//! Names as 32-bit tokens.

use std::borrow::Cow;
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::text::{normal_form, plain_integer};

/// A name. A plain whole number below [`WORD`] is its own token and needs no table, which is what
/// makes numeric files fast. Any other name is `WORD` plus its position among some [`Words`].
pub(crate) type Token = u32;

pub(super) const WORD: Token = 1 << 31;

/// The number that a token is, unless it is a word.
#[inline]
pub(crate) fn as_number(token: Token) -> Option<u32> {
    (token < WORD).then_some(token)
}

/// Distinct names in order of appearance, each with the line that it first stood on.
///
/// They are compared in normal form, and keep their first spelling so that a result matches the user's file.
#[derive(Debug, Default)]
pub(crate) struct Words {
    text: String,
    entries: Vec<WordEntry>,
    index: HashTable<(Digest, Token)>,
    hasher: RandomState,
    /// The first spellings that are not the normal form.
    spellings: HashMap<Token, String>,
    /// The first word that came in a second spelling, and the line of that.
    pub(super) respelt: Option<(Token, u64)>,
}

#[derive(Debug)]
struct WordEntry {
    /// Where the word ends in the text of all words.
    end: usize,
    /// The line that the word first stood on, or 0 if it came from none.
    line: u64,
}

impl Words {
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> + Clone + use<> {
        WORD..WORD + self.len() as u32
    }

    /// The token of a name, which is added if it is a new word.
    #[inline]
    pub(crate) fn token(&mut self, name: &str, line: u64) -> Token {
        number_token(name).unwrap_or_else(|| self.word_token(name, line))
    }

    /// The token of a name that is a whole number.
    #[inline]
    pub(crate) fn number_token(&mut self, number: u64, line: u64) -> Token {
        if number < WORD.into() {
            number as Token
        } else {
            self.word_token(itoa::Buffer::new().format(number), line)
        }
    }

    fn word_token(&mut self, name: &str, line: u64) -> Token {
        if name.is_ascii() && self.spellings.is_empty() {
            return self.normal_token(name, line);
        }
        let normal = normal_form(name);
        let count = self.len();
        let token = self.normal_token(&normal, line);
        if self.len() == count && self.name(token) != name {
            self.respelt.get_or_insert((token, line));
        } else if self.len() > count && normal != name {
            self.spellings.insert(token, name.to_owned());
        }
        token
    }

    fn normal_token(&mut self, name: &str, line: u64) -> Token {
        let digest = Digest::new(name, &self.hasher);
        self.find_word(name, digest).unwrap_or_else(|| {
            let token = WORD + self.len() as u32;
            let hash = |digest: Digest| self.hasher.hash_one(digest);
            self.index
                .insert_unique(hash(digest), (digest, token), |&(digest, _)| hash(digest));
            self.text.push_str(name);
            self.entries.push(WordEntry {
                end: self.text.len(),
                line,
            });
            token
        })
    }

    /// The token of a name in normal form, unless it is an unknown word.
    pub(crate) fn find(&self, name: &str) -> Option<Token> {
        number_token(name).or_else(|| self.find_word(name, Digest::new(name, &self.hasher)))
    }

    #[inline]
    fn find_word(&self, name: &str, digest: Digest) -> Option<Token> {
        let is_whole = name.len() <= Digest::WHOLE_BYTES;
        let is_it = |&(other, token): &(Digest, Token)| {
            other == digest && (is_whole || self.word(token) == Some(name))
        };
        self.index
            .find(self.hasher.hash_one(digest), is_it)
            .map(|&(_, token)| token)
    }

    /// The normal form of a token, unless it is a number.
    #[inline]
    pub(crate) fn word(&self, token: Token) -> Option<&str> {
        let position = token.checked_sub(WORD)? as usize;
        let start = position
            .checked_sub(1)
            .map_or(0, |before| self.entries[before].end);
        Some(&self.text[start..self.entries[position].end])
    }

    pub(crate) fn name(&self, token: Token) -> Cow<'_, str> {
        let spelling = self
            .spellings
            .get(&token)
            .map(String::as_str)
            .or_else(|| self.word(token));
        spelling.map_or_else(|| token.to_string().into(), Cow::from)
    }

    /// The first line of a word, if it came from one.
    pub(crate) fn line(&self, token: Token) -> Option<u64> {
        let position = token.checked_sub(WORD)? as usize;
        let line = self.entries[position].line;
        (line > 0).then_some(line)
    }

    /// Adds the words of a later part of the file, and returns what turns its tokens into ours.
    pub(super) fn absorb(&mut self, later: &Self) -> impl Fn(Token) -> Token + use<> {
        let adopt = |token| self.word_token(&later.name(token), later.line(token).unwrap_or(0));
        let ours: Vec<Token> = later.tokens().map(adopt).collect();
        if self.respelt.is_none()
            && let Some((token, line)) = later.respelt
        {
            self.respelt = Some((ours[(token - WORD) as usize], line));
        }
        move |token| {
            token
                .checked_sub(WORD)
                .and_then(|position| ours.get(position as usize))
                .map_or(token, |&ours| ours)
        }
    }
}

#[inline]
fn number_token(name: &str) -> Option<Token> {
    plain_integer(name)
        .filter(|&number| number < WORD.into())
        .map(|number| number as Token)
}

/// All of a short word, or a hash of a long one. Most ids are short, and finding one then costs a
/// single miss of the cache, where a look at its text would cost two more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Digest(u32, u32, u32);

impl Digest {
    const WHOLE_BYTES: usize = 11;

    #[inline]
    fn new(word: &str, hasher: &RandomState) -> Self {
        let bytes = word.as_bytes();
        let four = |start: usize| {
            bytes[start..]
                .first_chunk()
                .map_or(0, |chunk| u32::from_le_bytes(*chunk))
        };
        // The pieces may overlap. With the length in the last byte, they still tell any two words apart.
        let length = bytes.len();
        let tag = (length.min(255) as u32) << 24;
        match length {
            ..4 => Self(
                bytes
                    .iter()
                    .fold(0, |packed, &byte| packed << 8 | u32::from(byte)),
                0,
                tag,
            ),
            4..=Self::WHOLE_BYTES => Self(
                four(0),
                four(4.min(length - 4)),
                four(length - 4) >> 8 | tag,
            ),
            _ => {
                let hash = hasher.hash_one(word);
                Self(hash as u32, (hash >> 32) as u32, tag)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_differ_in_any_one_byte_or_in_length_get_their_own_tokens() {
        let mut names: Vec<String> = Vec::new();
        for length in 1..16 {
            for changed in 0..=length {
                let letters = (0..length).map(|byte| if byte == changed { 'b' } else { '\0' });
                names.push(letters.collect());
            }
        }
        let mut words = Words::default();
        let mut tokens = Vec::new();
        for name in &names {
            tokens.push(words.token(name, 1));
        }
        assert_eq!(tokens, words.tokens().collect::<Vec<_>>());
        for (name, token) in names.iter().zip(tokens) {
            assert_eq!(words.find(name), Some(token), "{name:?}");
        }
    }
}
