//! Notes on names that are probably not what their writer meant.

use foldhash::HashMap;
use hyperdense::Hypergraph;

use super::{Sets, Token, Words, as_number};
use crate::message::{Notes, Remark, quoted, set, switch};
use crate::stream::Stream;
use crate::text::fold_case;

/// What programs and people write for a missing value.
const PLACEHOLDERS: [&str; 22] = [
    "na",
    "n/a",
    "<na>",
    "#n/a",
    "nan",
    "none",
    "null",
    "\\n",
    "nil",
    "undefined",
    "unknown",
    "(blank)",
    "-",
    "?",
    "#ref!",
    "#value!",
    "#name?",
    "#div/0!",
    "#num!",
    "#null!",
    "#spill!",
    "#calc!",
];

impl Sets {
    /// Looks over the vertices in use, which are `tokens`, and the names of the hyperedges.
    pub(super) fn note_suspicious_names(&self, tokens: &[Token], notes: &mut Notes) {
        let first_word = tokens.partition_point(|&token| self.words.word(token).is_none());
        let (numbers, words) = tokens.split_at(first_word);
        let words = words
            .iter()
            .filter_map(|&token| Some((self.words.word(token)?, self.words.line(token))));
        note_damaged(words.clone(), "a vertex", notes);
        note_damaged(all_words(&self.key_words), "a hyperedge", notes);

        if let Some((token, line)) = self.words.respelt {
            let name = quoted(&self.words.name(token));
            notes.once(
                line,
                format!("{name} is spelt with other Unicode characters here than before, and was read as one name"),
            );
        }

        let odd = words
            .clone()
            .filter(|(word, _)| !word.bytes().all(|byte| byte.is_ascii_digit()));
        let odd_count = odd.clone().count();
        if odd_count <= 20 && 5 * odd_count <= tokens.len() {
            for (word, line) in odd.clone().filter(|(word, _)| !is_placeholder(word)) {
                notes.add("word among numbers", line, || {
                    format!("read {} as a vertex, among numeric ids", quoted(word))
                });
            }
        }
        let mut spellings: HashMap<_, &str> = HashMap::default();
        for (word, line) in odd {
            let first = *spellings.entry(fold_case(word)).or_insert(word);
            if first != word {
                notes.add("case", line, || {
                    let cause = format!(
                        "{} and {} differ only by case, and are two vertices",
                        quoted(word),
                        quoted(first)
                    );
                    Remark::from(cause).remedy([switch("ignore_case")], "they are one")
                });
            }
            let whole = word
                .strip_suffix(".0")
                .and_then(|whole| self.words.find(whole));
            if let Some(whole) = whole.filter(|whole| numbers.binary_search(whole).is_ok()) {
                notes.add("point zero", line, || {
                    format!(
                        "{} and \"{whole}\" are two vertices, as names are text",
                        quoted(word)
                    )
                });
            }
        }
        note_running_text(words.clone(), tokens.len(), notes);
        let lists_items = |(word, _): &(&str, _)| word.contains([',', ';', '|']);
        if 4 * words.clone().filter(lists_items).count() > tokens.len()
            && self.members.len() <= self.len()
        {
            let (word, line) = words.clone().find(lists_items).unwrap_or_default();
            let mark = word
                .chars()
                .find(|letter| [',', ';', '|'].contains(letter))
                .unwrap_or(',');
            let remark = Remark::from(format!("read {} as one vertex", quoted(word)));
            notes.once(line, remark.remedy([set("split", mark)], "it is several"));
        }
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
                    |(other, _): (&str, _)| other.len() > word.len() && other.starts_with(word);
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
            stream.notes.once(
                line,
                format!("the file stops right after {name}, with no line break; it may be cut off"),
            );
        }
    }
}

/// Notes names that are whole sentences of a script without spaces, or words with their punctuation.
fn note_running_text<'a>(
    words: impl Iterator<Item = (&'a str, Option<u64>)> + Clone,
    count: usize,
    notes: &mut Notes,
) {
    let signs = [
        (&['。', '！', '？', '，'][..], "characters"),
        (&['.', '!', '?'], "words"),
    ];
    for (marks, tokens) in signs {
        let is_prose = |(word, _): &(&str, _)| {
            word.strip_suffix(marks)
                .is_some_and(|rest| rest.len() > 2 && rest.ends_with(char::is_alphabetic))
        };
        let mut prose = words.clone().take(1000).filter(is_prose);
        if let Some((word, line)) = prose
            .next()
            .filter(|_| 8 * prose.count() >= count.min(1000))
        {
            let remark = Remark::from(format!(
                "read {} as one vertex, with its punctuation",
                quoted(word)
            ));
            return notes.once(
                line,
                remark.remedy([set("tokens", tokens)], "this is running text"),
            );
        }
    }
}

fn all_words(words: &Words) -> impl Iterator<Item = (&str, Option<u64>)> {
    words
        .tokens()
        .filter_map(|token| Some((words.word(token)?, words.line(token))))
}

/// Whether a cell is empty, or stands for a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    cell.is_empty() || is_placeholder(cell)
}

fn is_placeholder(word: &str) -> bool {
    word.len() <= 9
        && PLACEHOLDERS
            .iter()
            .any(|placeholder| placeholder.eq_ignore_ascii_case(word))
}

fn note_damaged<'a>(
    words: impl Iterator<Item = (&'a str, Option<u64>)>,
    role: &'static str,
    notes: &mut Notes,
) {
    for (word, line) in words {
        if is_placeholder(word) {
            notes.add(role, line, || {
                format!(
                    "read {} as the name of {role}, but it looks like a missing value",
                    quoted(word)
                )
            });
        } else if word.as_bytes().get(1) == Some(&b'.')
            && word.contains("E+")
            && word.parse::<f64>().is_ok()
        {
            let harm = "so different ids may have become one";
            notes.add("rounded", line, || {
                format!(
                    "{} looks like a long id that a spreadsheet rounded, {harm}",
                    quoted(word)
                )
            });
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
