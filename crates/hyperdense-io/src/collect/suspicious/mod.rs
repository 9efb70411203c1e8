//! Notes on names that are probably not what their writer meant. They are judged once, on the whole input.

mod compound;
mod damaged;

use hyperdense::Hypergraph;

pub(crate) use damaged::is_missing;

use super::{Sets, Token, Words, as_number};
use crate::ReadOptions;
use crate::message::{Notes, quoted};
use crate::stream::Stream;

/// The kind of the note on a file that may be cut off.
pub(crate) const CUT_OFF: &str = "cut off";

/// A name that is no plain number, with the line that it first stood on.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    line: Option<u64>,
}

/// The vertices in use.
struct UsedNames<'a> {
    sets: &'a Sets,
    /// Those that are plain numbers, in rising order.
    numbers: &'a [Token],
    words: Vec<Word<'a>>,
}

impl UsedNames<'_> {
    fn count(&self) -> usize {
        self.numbers.len() + self.words.len()
    }

    fn has(&self, name: &str) -> bool {
        let token = self.sets.words.find(name);
        token.is_some_and(|token| {
            as_number(token).is_none() || self.numbers.binary_search(&token).is_ok()
        })
    }
}

fn word(words: &Words, token: Token) -> Option<Word<'_>> {
    Some(Word {
        text: words.word(token)?,
        line: words.line(token),
    })
}

fn all_words(words: &Words) -> impl Iterator<Item = Word<'_>> {
    words.tokens().filter_map(|token| word(words, token))
}

impl Sets {
    /// Looks over the vertices in use, which are `tokens`, and the names of the hyperedges.
    pub(super) fn note_suspicious_names(
        &self,
        tokens: &[Token],
        options: &ReadOptions,
        notes: &mut Notes,
    ) {
        let (numbers, words) =
            tokens.split_at(tokens.partition_point(|&token| as_number(token).is_some()));
        let names = UsedNames {
            sets: self,
            numbers,
            words: words
                .iter()
                .filter_map(|&token| word(&self.words, token))
                .collect(),
        };
        damaged::note(&names, notes);
        compound::note(&names, options, notes);
    }

    /// Notes a last vertex that may have lost its end, if the stream stopped within a line.
    pub(crate) fn note_cut_off(&self, stream: &mut Stream) {
        const PROGRAM_WRITTEN_LINES: u64 = 1000;
        let (Some(&last), Some((line, ending))) = (self.members.last(), stream.unended()) else {
            return;
        };
        let is_suspect = match self.words.word(last) {
            Some(word) => {
                let is_longer =
                    |other: Word<'_>| other.text.len() > word.len() && other.text.starts_with(word);
                self.words.line(last) == Some(line)
                    && ending.ends_with(word)
                    && all_words(&self.words).any(is_longer)
            }
            None => {
                let may_be_longer = || {
                    self.members
                        .iter()
                        .any(|&other| as_number(other).is_some_and(|other| other / 10 >= last))
                };
                line > PROGRAM_WRITTEN_LINES
                    && ending.ends_with(&last.to_string())
                    && may_be_longer()
            }
        };
        if is_suspect {
            let name = quoted(&self.words.name(last));
            let cause = || {
                format!("the file stops right after {name}, with no line break; it may be cut off")
            };
            stream.notes.add(CUT_OFF, line, cause);
        }
    }
}

/// Notes a vertex that every hyperedge holds, such as a constant column or an end mark.
pub(crate) fn note_common_vertex(graph: &Hypergraph, line: Option<u64>, notes: &mut Notes) {
    const TOO_MANY_FOR_CHANCE: usize = 4;
    if graph.edge_count() < TOO_MANY_FOR_CHANCE {
        return;
    }
    let mut common = graph.vertices_of(0).to_vec();
    for edge in 1..graph.edge_count() as u32 {
        common.retain(|vertex| graph.vertices_of(edge).binary_search(vertex).is_ok());
        if common.is_empty() {
            return;
        }
    }
    for vertex in common {
        let name = || quoted(&graph.vertex_name(vertex));
        notes.add("common", line, || {
            format!(
                "{} is in every hyperedge, so nothing is covered without it",
                name()
            )
        });
    }
}
