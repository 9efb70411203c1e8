//! Numbers the tokens that are in use from 0.

use rayon::prelude::*;

use super::words::WORD;
use super::{Token, Words, as_number};

/// The tokens in use: numbers in numeric order, so that runs of them stay runs, and then words.
pub(super) struct Numbering {
    pub(super) tokens: Vec<Token>,
    numbers: Ranks,
    /// For each word, its position in `tokens`.
    words: Vec<u32>,
}

/// How to find a number's position among the numbers in use.
enum Ranks {
    /// They are consecutive from this one on.
    Offset(u32),
    /// One group for each 32 numbers. These fit a cache that a table with one entry per number would not.
    Bits(Vec<BitGroup>),
    /// They are too far apart for bits, so this many at the start of `tokens` are searched.
    Sorted(usize),
}

/// 32 consecutive numbers.
#[derive(Clone, Copy, Default)]
struct BitGroup {
    /// Which of the numbers are in use.
    bits: u32,
    /// How many smaller numbers are in use.
    before: u32,
}

impl Numbering {
    pub(super) fn new(members: &[Token], declared: &[Token], words: &Words) -> Self {
        let all = || members.iter().chain(declared).copied();
        let (mut tokens, numbers) = rank_numbers(all, members.len() + declared.len());
        let mut positions = vec![u32::MAX; words.len()];
        if words.len() > 0 {
            // This pass sees every incidence, and `for_each` runs through a chain of slices as plain loops.
            all()
                .filter_map(|token| token.checked_sub(WORD))
                .for_each(|word| positions[word as usize] = 0);
        }
        let first_word = tokens.len();
        tokens.extend(
            words
                .tokens()
                .filter(|token| positions[(token - WORD) as usize] == 0),
        );
        // Numbers too long for a token, such as bar codes, follow the others in numeric order too.
        let long_number = |&token: &Token| words.word(token).and_then(crate::text::plain_integer);
        if tokens[first_word..]
            .iter()
            .all(|token| long_number(token).is_some())
        {
            tokens[first_word..].sort_by_cached_key(long_number);
        }
        for (position, token) in (0..).zip(&tokens).skip(first_word) {
            positions[(token - WORD) as usize] = position;
        }
        Self {
            tokens,
            numbers,
            words: positions,
        }
    }

    /// The position of a token that is in use.
    #[inline]
    pub(super) fn number(&self, token: Token) -> u32 {
        match &self.numbers {
            _ if token >= WORD => self.words[(token - WORD) as usize],
            Ranks::Offset(first) => token - first,
            Ranks::Bits(groups) => {
                let BitGroup { bits, before } = groups[token as usize / 32];
                before + (bits & ((1 << (token % 32)) - 1)).count_ones()
            }
            Ranks::Sorted(count) => {
                self.tokens[..*count].partition_point(|&other| other < token) as u32
            }
        }
    }

    /// Replaces each token by its position.
    pub(super) fn apply(&self, tokens: &mut [Token]) {
        const TOKENS_PER_TASK: usize = 1 << 18;
        let renumber = |chunk: &mut [Token]| {
            for token in chunk {
                *token = self.number(*token);
            }
        };
        match self.numbers {
            Ranks::Offset(0) if self.words.is_empty() => {}
            _ if tokens.len() <= TOKENS_PER_TASK => renumber(tokens),
            _ => tokens.par_chunks_mut(TOKENS_PER_TASK).for_each(renumber),
        }
    }
}

/// The distinct numbers among `count` tokens in rising order, and how to find one among them.
fn rank_numbers<All: Iterator<Item = Token>>(
    all: impl Fn() -> All,
    count: usize,
) -> (Vec<Token>, Ranks) {
    let largest = all().fold(0, |largest, token| {
        largest.max(as_number(token).unwrap_or(0))
    }) as usize;
    if largest / 32 > count {
        let distinct: foldhash::HashSet<u32> = all().filter_map(as_number).collect();
        let mut numbers = Vec::from_iter(distinct);
        numbers.sort_unstable();
        let ranks = Ranks::Sorted(numbers.len());
        return (numbers, ranks);
    }
    let mut groups = vec![BitGroup::default(); largest / 32 + 1];
    // This pass sees every incidence, and `for_each` runs through a chain of slices as plain loops.
    all()
        .filter_map(as_number)
        .for_each(|number| groups[number as usize / 32].bits |= 1 << (number % 32));
    let mut numbers = Vec::new();
    for (group, BitGroup { bits, before }) in (0..).zip(&mut groups) {
        *before = numbers.len() as u32;
        let mut rest = *bits;
        while rest != 0 {
            numbers.push(32 * group + rest.trailing_zeros());
            rest &= rest - 1;
        }
    }
    let ranks = match numbers.first() {
        Some(&first) if largest - first as usize >= numbers.len() => Ranks::Bits(groups),
        first => Ranks::Offset(first.copied().unwrap_or(0)),
    };
    (numbers, ranks)
}
