//! `metis`: a header `N M [CODE [COUNT]]`, and then a line of neighbours for each vertex.
//!
//! The code's three digits say whether a line starts with a size, then has COUNT costs, and has a weight after
//! each neighbour. An empty line is a vertex without neighbours.

use super::FoundInput;
use super::counts::{claimed, cut_off, numbered};
use crate::collect::{Sets, Token, as_number};
use crate::limits::check_mentioned;
use crate::message::{ReadError, Result, quoted};
use crate::stream::{BlockEnd, Stream};
use crate::text::{Dialect, Numbers, plain_integer, whole_number};
use crate::{Format, Source};

/// Whether text starts as METIS does, and not as the edge list that the same extension may hold.
pub(crate) fn may_start(head: &str) -> bool {
    let mut widths = head
        .lines()
        .filter(|line| !line.starts_with('%'))
        .map(|line| line.split_whitespace().count());
    let vertices = head
        .lines()
        .find(|line| !line.starts_with('%'))
        .and_then(|line| plain_integer(line.split_whitespace().next()?));
    let first = widths.next().unwrap_or(0);
    let has_line_each = vertices == Some(widths.clone().count() as u64);
    vertices.is_some()
        && (2..=4).contains(&first)
        && (has_line_each
            || widths
                .clone()
                .zip(widths.skip(1))
                .filter(|(own, next)| own != next)
                .count()
                > 1)
}

#[derive(Clone, Copy)]
struct MetisHeader {
    line: u64,
    vertices: u32,
    edges: u32,
    /// How many sizes a line starts with, which is 0 or 1.
    size_count: usize,
    /// How many costs follow those.
    cost_count: usize,
    /// How many numbers each neighbour takes: 2 if it has a weight, and otherwise 1.
    stride: usize,
}

impl MetisHeader {
    /// Adds the cost of a vertex and its edges to later vertices, from line `number`. Returns how many neighbours it has.
    #[inline]
    fn add_line(
        self,
        sets: &mut Sets,
        vertex: Token,
        fields: &[&str],
        number: u64,
    ) -> Result<usize> {
        let Self {
            vertices,
            size_count,
            cost_count,
            stride,
            ..
        } = self;
        let neighbours = fields
            .get(size_count + cost_count..)
            .filter(|rest| rest.len() % stride == 0);
        let neighbours = neighbours.ok_or_else(|| {
            ReadError::at(number, "the line has too few numbers for the format code")
        })?;
        if cost_count > 0 {
            sets.price(
                vertex,
                Numbers::PLAIN.parse(fields[size_count], "cost", number)?,
                number,
            );
        }
        for arc in neighbours.chunks(stride) {
            let other = numbered(arc[0], "a vertex", 1, vertices, number)?;
            if other > vertex {
                if let Some(weight) = arc.get(1) {
                    sets.weigh(Numbers::PLAIN.parse(weight, "weight", number)?, number);
                }
                sets.members.extend([vertex, other]);
                sets.end();
            }
        }
        Ok(neighbours.len() / stride)
    }
}

fn read_header(stream: &mut Stream) -> Result<MetisHeader> {
    let expected = "expected a header with the numbers of vertices and of edges";
    let (line, header) = stream
        .take_row(Dialect::NUMBERS)?
        .ok_or_else(|| ReadError::new(expected))?;
    let field = |position: usize, otherwise| header.get(position).map_or(otherwise, String::as_str);
    let vertices = claimed(field(0, ""), "vertices", line)?;
    let edges = claimed(field(1, ""), "edges", line)?;
    let code = whole_number(field(2, "0"), "the format code", line)?;
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code) {
        return Err(ReadError::at(
            line,
            format!(
                "the format code has up to three digits of 0 or 1, and is {}",
                quoted(field(2, ""))
            ),
        ));
    }
    let cost_count = if code / 10 % 10 == 1 {
        claimed(field(3, "1"), "costs", line)?.max(1) as usize
    } else {
        0
    };
    let size_count = code as usize / 100;
    let stride = 1 + code as usize % 10;
    Ok(MetisHeader {
        line,
        vertices,
        edges,
        size_count,
        cost_count,
        stride,
    })
}

pub(crate) fn read(stream: &mut Stream) -> Result<FoundInput> {
    let header = read_header(stream)?;
    let MetisHeader {
        line,
        vertices,
        edges,
        cost_count,
        ..
    } = header;
    let mut sets = Sets::default();
    let mut vertex = 0;
    let mut arcs = 0;
    while let Some(block) = stream.next_block(BlockEnd::AfterRecord(Dialect::NUMBERS))? {
        for (number, text) in (block.first_line..)
            .zip(block.text.lines())
            .filter(|(_, text)| !text.starts_with('%'))
        {
            let fields: Vec<&str> = text.split_whitespace().collect();
            if vertex == vertices && fields.is_empty() {
                continue;
            } else if vertex == vertices {
                return Err(ReadError::at(
                    number,
                    format!("there are more lines than the header on line {line} claims"),
                ));
            }
            vertex += 1;
            arcs += header.add_line(&mut sets, vertex, &fields, number)?;
        }
        sets.check_size()?;
    }
    if sets.len() < edges as usize {
        return Err(cut_off(line, edges, sets.len(), "edges"));
    } else if sets.len() > edges as usize || arcs != 2 * sets.len() {
        return Err(ReadError::at(
            line,
            format!(
                "the header claims {edges} edges, each on two lines, but {arcs} neighbours are listed"
            ),
        ));
    }
    if cost_count > 1 {
        stream.notes.once(
            line,
            format!("each vertex has {cost_count} weights, of which the first is its cost"),
        );
    }
    check_mentioned(vertices, vertex as usize, "vertices", line)?;
    sets.declared.extend(1..=vertices);
    Ok(FoundInput::graph(
        Format::Metis,
        sets,
        "one line of neighbours per vertex",
    ))
}

/// Reads lists again as METIS, if their first line counts the others and each neighbour is listed from both sides.
pub(super) fn recognise(lists: &Sets) -> Result<Option<FoundInput>> {
    let Some(&[vertices, edges] | &[vertices, edges, 0]) = lists.iter().next() else {
        return Ok(None);
    };
    let arcs = || {
        (0..)
            .zip(lists.iter())
            .skip(1)
            .flat_map(|(vertex, others)| others.iter().map(move |&other| (vertex, other)))
    };
    if lists.len() < 4
        || lists.len() != vertices as usize + 1
        || as_number(edges).is_none()
        || arcs().count() != 2 * edges as usize
    {
        return Ok(None);
    }
    let listed: foldhash::HashSet<(Token, Token)> = arcs().collect();
    if !arcs().all(|(vertex, other)| vertex != other && listed.contains(&(other, vertex))) {
        return Ok(None);
    }
    read(&mut Source::bytes("", lists.to_text()).open(None, None)?).map(Some)
}
