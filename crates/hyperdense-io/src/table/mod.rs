//! Rows and columns: finds the dialect, the header, and what each column holds.

mod columns;
mod gene_sets;
mod guess;
mod header;
mod packed;
mod plan;
mod profile;
mod roles;
mod shapes;
mod sums;

pub(crate) use gene_sets::GeneSetFile;
pub(crate) use guess::{
    GIVEN_COLUMN, note_given_columns, note_odd_rows, note_repeated_total, offer_pairs,
};
pub(crate) use packed::packed_name;
pub(crate) use plan::{OWN_HEADINGS, Plan};
pub(crate) use profile::{CellKind, flag};
pub(crate) use roles::{Role, loose, only};
pub(crate) use shapes::series;
pub(crate) use sums::{is_sum, is_total, repeats_header};

use crate::limits::MOST_COLUMNS;
use crate::message::{ReadError, Remark, Result, quoted};
use crate::pipeline::Filtering;
use crate::stream::Stream;
use crate::text::{
    Comments, Dialect, Numbers, Records, detect_separator, is_number, usual_separators,
};
use crate::{ReadOptions, Separator};

/// Detection sees at most this many rows and cells.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_CELLS: usize = 100_000;

/// One of the first rows, kept for detection.
#[derive(Debug)]
pub(crate) struct Sample {
    pub(crate) line: u64,
    pub(crate) fields: Vec<String>,
    /// How many fields the row has, counting empty ones at its end.
    pub(crate) width: usize,
    /// The byte after the row.
    next_byte: usize,
    /// The line after the row.
    next_line: u64,
}

impl Sample {
    pub(crate) fn get(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }

    /// Whether the row is empty in all of these columns.
    pub(crate) fn is_blank_in(&self, columns: &[usize]) -> bool {
        columns.iter().all(|&column| self.get(column).is_empty())
    }

    fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.fields
            .iter()
            .map(String::as_str)
            .filter(|field| !field.is_empty())
    }
}

/// A stream that stands at the first row of its body.
pub(crate) struct Grid<'a> {
    pub(crate) stream: &'a mut Stream,
    pub(crate) options: &'a ReadOptions,
    pub(crate) dialect: Dialect,
    /// The kind of file of gene sets that the file's extension names, if any.
    pub(crate) gene_sets: Option<GeneSetFile>,
    pub(crate) header: Option<Vec<String>>,
    /// What the heading of each column says that it holds.
    roles: Vec<Option<Role>>,
    /// The values of the last columns, which stand in the names of folders and not in the file.
    pub(crate) constants: Vec<String>,
    /// Why the table is read as it is, if that was guessed.
    pub(crate) reasons: Vec<String>,
    /// The first rows of the body.
    pub(crate) sample: Vec<Sample>,
    /// Whether rows that start with a word such as "Total" are data, of a customer who is called that.
    pub(crate) is_total_a_name: bool,
    /// What the filters did, once the body has been read.
    pub(crate) filtering: Filtering,
}

impl<'a> Grid<'a> {
    /// Finds the dialect, and passes over title rows and the header.
    pub(crate) fn open(
        stream: &'a mut Stream,
        options: &'a ReadOptions,
        extension: &str,
    ) -> Result<Self> {
        let is_text = options.tokens.is_some()
            && options.vertex.is_empty()
            && options.edge.is_empty()
            && !stream.is_cells();
        let lines = Dialect {
            comments: Comments::None,
            ..Dialect::LINES
        };
        Self::open_in(
            stream,
            options,
            extension,
            (is_text && options.separator.is_none()).then_some(lines),
            None,
        )
    }

    /// Like [`Self::open`], where the format has settled the dialect, or has the `names` of the columns elsewhere.
    pub(crate) fn open_in(
        stream: &'a mut Stream,
        options: &'a ReadOptions,
        extension: &str,
        dialect: Option<Dialect>,
        names: Option<Vec<String>>,
    ) -> Result<Self> {
        let comment = last_leading_comment(stream)?;
        let mut grid = Self::sampled(stream, options, extension, dialect)?;
        let names = names.or_else(|| header::in_comment(&grid, &comment?));
        if let Some(headings) = &names
            && let Some(first) = grid.sample.first()
            && first.width == headings.len()
        {
            grid.set_header(names);
            return Ok(grid);
        }
        if grid.dialect.separator == Separator::None && options.tokens.is_some() {
            grid.pass(0, options.header == Some(true));
            return Ok(grid);
        }
        let top = header::find(&grid)?;
        if top.has_header
            && let Some(header) = grid.sample.get(top.titles)
            && header.width > MOST_COLUMNS
        {
            return Err(ReadError::at(
                header.line,
                format!("the header has more columns than the limit of {MOST_COLUMNS}"),
            ));
        }
        grid.pass(top.titles, top.has_header);
        grid.head_row_names();
        Ok(grid)
    }

    /// Finds the dialect alone.
    pub(crate) fn without_header(
        stream: &'a mut Stream,
        options: &'a ReadOptions,
        extension: &str,
    ) -> Result<Self> {
        Self::sampled(stream, options, extension, None)
    }

    fn sampled(
        stream: &'a mut Stream,
        options: &'a ReadOptions,
        extension: &str,
        given: Option<Dialect>,
    ) -> Result<Self> {
        let mut dialect = match given {
            _ if stream.is_cells() => Dialect::CELLS,
            Some(dialect) => dialect,
            None => detect_dialect(stream, options, extension)?,
        };
        let mut sample = take_sample(stream, dialect)?;
        // Among numbers, a line that starts with a mark is a comment even without a space.
        let is_marked = |row: &Sample| row.get(0).starts_with(['#', '%']);
        let first_rows = || sample.iter().take(50);
        let marked = first_rows().filter(|row| is_marked(row)).count();
        let numeric = first_rows()
            .filter(|row| row.filled().take(10).all(is_number))
            .count();
        if dialect != Dialect::CELLS && numeric > 0 && numeric + marked == sample.len().min(50) {
            dialect.comments = Comments::Marked;
            sample.retain(|row| !is_marked(row));
        }
        Ok(Self {
            stream,
            options,
            dialect,
            gene_sets: GeneSetFile::of(extension),
            header: None,
            roles: Vec::new(),
            constants: Vec::new(),
            reasons: Vec::new(),
            sample,
            is_total_a_name: false,
            filtering: Filtering::default(),
        })
    }

    /// Passes over title rows, and then over a header if there is one. It can be called once.
    pub(crate) fn pass(&mut self, titles: usize, has_header: bool) {
        let top: Vec<Sample> = self
            .sample
            .drain(..(titles + usize::from(has_header)).min(self.sample.len()))
            .collect();
        for title in top.iter().take(titles) {
            let text = || quoted(&title.filled().collect::<Vec<_>>().join(" "));
            self.stream.notes.add("title", title.line, || {
                Remark::aside(format!("skipped {} as a title", text()))
            });
        }
        if let Some(last) = top.last() {
            self.stream.skip(last.next_byte, last.next_line);
        }
        self.set_header(top.into_iter().nth(titles).map(|header| header.fields));
        self.drop_skipped_rows();
    }

    /// Drops repeated headers and sums from the sample, since what the body will skip says nothing about its columns.
    fn drop_skipped_rows(&mut self) {
        let Some(header) = &self.header else {
            return;
        };
        self.sample
            .retain(|row| !repeats_header(header, &row.fields));
        // A sum comes after other rows, and once.
        let is_full_sum =
            |row: &Sample| is_sum(&row.fields) && row.filled().count() == header.len();
        let is_twice = self
            .sample
            .windows(2)
            .any(|pair| pair.iter().all(is_full_sum) && pair[0].get(0) == pair[1].get(0));
        self.is_total_a_name = is_twice || (self.sample.len() > 1 && is_full_sum(&self.sample[0]));
        if !self.is_total_a_name {
            self.sample.retain(|row| !is_sum(&row.fields));
        }
    }

    /// R writes no heading above the names of its rows, so each of its headings stands one column too far left.
    fn head_row_names(&mut self) {
        let Some(header) = self.header.as_ref().filter(|header| header.len() > 2) else {
            return;
        };
        let is_one_longer =
            self.sample.len() > 1 && self.sample.iter().all(|row| row.width == header.len() + 1);
        let ends_filled = self
            .sample
            .iter()
            .any(|row| row.fields.len() > header.len());
        if is_one_longer
            && ends_filled
            && (self.counts_rows(0) || (1..=header.len()).all(|column| self.is_flags(column)))
        {
            self.set_header(Some([&[String::new()], &header[..]].concat()));
        }
    }

    fn set_header(&mut self, header: Option<Vec<String>>) {
        self.roles = header
            .iter()
            .flatten()
            .map(|heading| Role::of(heading))
            .collect();
        self.header = header;
    }

    /// Adds a column for each of these names with its value, if an option asks for it and the file has none of the name.
    pub(crate) fn add_constants(&mut self, constants: Vec<(String, String)>) {
        let named = header::named_columns(self.options);
        for (name, value) in constants {
            let Some(header) = &mut self.header else {
                return;
            };
            let is_wanted = |wanted: &&str| {
                !columns::matching(std::slice::from_ref(&name), wanted).is_empty()
                    && columns::matching(header, wanted).is_empty()
            };
            if !named.iter().any(is_wanted) {
                continue;
            }
            for row in &mut self.sample {
                row.fields.resize(header.len(), String::new());
                row.fields.push(value.clone());
                row.width += 1;
            }
            self.roles.push(Role::of(&name));
            self.constants.push(value);
            header.push(name);
        }
    }

    /// How the fields are separated, for the description of a file.
    pub(crate) fn layout(&self) -> Vec<String> {
        let separator = match self.dialect.separator {
            _ if self.stream.is_cells() => None,
            Separator::None => Some("one field a line".into()),
            Separator::Aligned => Some("in aligned columns".into()),
            Separator::FirstSpace => Some("cut at the first space".into()),
            separator => Some(format!("{separator}-separated")),
        };
        let mut layout = Vec::from_iter(separator);
        if self.header.is_some() {
            layout.push("with a header".into());
        }
        layout
    }

    /// How the numbers of some columns are written.
    pub(crate) fn numbers(&self, columns: impl IntoIterator<Item = usize>) -> Numbers {
        let columns: Vec<usize> = columns.into_iter().collect();
        let values = columns.iter().flat_map(|&column| self.values(column));
        let numbers = Numbers::new(self.options.decimal_comma, self.dialect.separator, values);
        match (self.stream.table(), columns.first()) {
            (Some(table), Some(&column)) => numbers.with_precision(table.precision(column)),
            _ => numbers,
        }
    }
}

/// Finds the dialect of a text, and passes over the comments at its top.
fn detect_dialect(stream: &mut Stream, options: &ReadOptions, extension: &str) -> Result<Dialect> {
    let stated = take_separator_line(stream)?;
    let separator = match options.separator.or(stated) {
        Some(separator) => separator,
        None if GeneSetFile::of(extension).is_some() => Separator::TAB,
        None => detect_separator(stream.head_lines()?.0, ["csv", "tsv"].contains(&extension))?,
    };
    let mut dialect = Dialect::separated(separator);
    skip_leading_comments(stream)?;
    dialect.usual_separators = usual_separators(stream.head_lines()?.0, dialect);
    Ok(dialect)
}

/// Takes the line `sep=;`, by which a file tells Excel its separator.
fn take_separator_line(stream: &mut Stream) -> Result<Option<Separator>> {
    let first = stream
        .head_lines()?
        .0
        .lines()
        .next()
        .unwrap_or_default()
        .trim_matches('"');
    let stated = first
        .strip_prefix("sep=")
        .or_else(|| first.strip_prefix("SEP="));
    let separator = stated.and_then(|rest| rest.get(..1)?.parse().ok());
    stream.skip_lines(usize::from(separator.is_some()))?;
    Ok(separator)
}

/// The text of the last of the lines at the top that start with a comment mark.
fn last_leading_comment(stream: &mut Stream) -> Result<Option<String>> {
    if stream.is_cells() {
        return Ok(None);
    }
    let comments = stream
        .head_lines()?
        .0
        .lines()
        .take_while(|line| line.starts_with(['#', '%']));
    Ok(comments
        .last()
        .map(|line| line.trim_start_matches(['#', '%']).to_owned()))
}

/// Comments above the data are usual, and get no note.
fn skip_leading_comments(stream: &mut Stream) -> Result<()> {
    loop {
        let lines = stream.head_lines()?.0.split_inclusive('\n');
        let count = lines
            .take_while(|line| line.trim().is_empty() || Dialect::LINES.is_comment(line.as_bytes()))
            .count();
        if count == 0 {
            return Ok(());
        }
        stream.skip_lines(count)?;
    }
}

fn take_sample(stream: &mut Stream, dialect: Dialect) -> Result<Vec<Sample>> {
    let (head, line) = stream.head_lines()?;
    let mut records = Records::new(head, line, dialect);
    let mut sample = Vec::new();
    let mut cells = 0;
    // A fault here may be only the end of the head. A real one comes up again in the body.
    while let Ok(Some((row, _))) = records.next_row() {
        let line = row.line;
        let fields = row.iter().take(MOST_COLUMNS).map(String::from).collect();
        let width = row.width;
        let (next_byte, next_line) = records.position();
        sample.push(Sample {
            line,
            fields,
            width,
            next_byte,
            next_line,
        });
        cells += width;
        if sample.len() == SAMPLE_ROWS || cells > SAMPLE_CELLS && sample.len() > 5 {
            break;
        }
    }
    Ok(sample)
}
