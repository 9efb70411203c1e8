//! A catalogue: a table with a row for each vertex, from which names, costs and groups may come.

use foldhash::HashSet;
use hyperdense::Decimal;

use super::lookup::Index;
use super::{Lookup, with_stream};
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, quoted_list, set};
use crate::pipeline::RowChecks;
use crate::table::{CellKind, Grid, Role, only};
use crate::text::{Row, comparable, round_to_fit};
use crate::{Note, ReadOptions, Source};

#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) names: Vec<Option<String>>,
    pub(crate) costs: Vec<(u32, Decimal)>,
    /// Each vertex with its group, if the groups are one of the columns.
    pub(crate) groups: Option<Vec<(u32, String)>>,
    /// The items that are no vertex, each once.
    pub(crate) unused: Vec<String>,
}

impl Catalog {
    /// Keeps what the row of a vertex has in the columns of names and of groups.
    fn describe(&mut self, vertex: u32, row: Row<'_>, name: Option<usize>, group: Option<usize>) {
        let filled = |column: Option<usize>| {
            Some(row.get(column?).to_owned()).filter(|cell| !cell.is_empty())
        };
        if let Some(own) = self.names.get_mut(vertex as usize) {
            *own = filled(name);
        }
        if let Some(groups) = &mut self.groups
            && let Some(own) = filled(group)
        {
            groups.push((vertex, own));
        }
    }
}

impl Lookup<'_> {
    pub(crate) fn catalog(
        &self,
        source: &Source,
        left_out: &HashSet<String>,
        notes: &mut Vec<Note>,
    ) -> Result<Catalog> {
        let (catalog, more) = self.with_catalog(source, |grid, index| {
            read(grid, index, left_out, &self.options)
        })?;
        notes.extend(more);
        Ok(catalog)
    }

    /// Opens a catalogue as a table with a header.
    pub(super) fn with_catalog<T>(
        &self,
        source: &Source,
        read: impl FnOnce(&mut Grid<'_>, &Index<'_>) -> Result<T>,
    ) -> Result<(T, Vec<Note>)> {
        let index = self.index(Role::Vertex);
        let options = ReadOptions {
            header: Some(true),
            ignore_case: self.options.ignore_case,
            ..index.options.clone()
        };
        with_stream(source, &self.options, |stream| {
            read(
                &mut Grid::open(stream, &options, &source.extension())?,
                &index,
            )
        })
    }
}

/// The columns that hold the vertices: those of the input's own headings, or else the one with most of its names.
pub(super) fn key_columns(grid: &Grid<'_>, index: &Index<'_>, options: &ReadOptions) -> Vec<usize> {
    let is_by_name = !options.vertex.is_empty()
        && options
            .vertex
            .iter()
            .all(|name| name.parse::<usize>().is_err());
    let known = |column: usize| {
        grid.values(column)
            .filter(|name| index.has(name))
            .collect::<HashSet<_>>()
            .len()
    };
    let best = || {
        (0..grid.width().min(100))
            .rev()
            .max_by_key(|&column| (known(column), grid.role(column) == Some(Role::Vertex)))
    };
    match grid.find_all(&options.vertex) {
        Ok(columns) if is_by_name => columns,
        _ => vec![best().unwrap_or(0)],
    }
}

/// The column of names for people that the user gave, or the only one that says it is that. Fails with the candidates.
pub(super) fn name_column(grid: &Grid<'_>, keys: &[usize], wanted: Option<&str>) -> Result<usize> {
    // A few words that many rows share are a category.
    let is_category = |column: usize| 10 * grid.distinct(column).len() <= grid.sample.len();
    let is_words = |&column: &usize| {
        grid.kind_of_known(column) == Some(CellKind::Word) && !is_category(column)
    };
    let words = || {
        (0..grid.width().min(100))
            .filter(|column| !keys.contains(column))
            .filter(is_words)
    };
    let says_so = |column: &usize| {
        ["name", "title", "label", "description"]
            .iter()
            .any(|own| grid.heading(*column).to_lowercase().ends_with(own))
    };
    let found = grid
        .find_one(wanted)?
        .or_else(|| only(words()))
        .or_else(|| only(words().filter(says_so)));
    if let Some(column) = found {
        return Ok(column);
    }
    let mut error = ReadError::new("cannot tell which column holds the names");
    for column in words().take(10) {
        let example = quoted(grid.values(column).next().unwrap_or_default());
        error = error.remedy(
            [set("name_column", grid.argument(&[column]))],
            format!("they are such as {example}"),
        );
    }
    Err(error)
}

/// As [`name_column`], but a catalogue need not have names unless the user gave their column. Candidates get a note.
fn optional_name_column(
    grid: &Grid<'_>,
    taken: &[usize],
    wanted: Option<&str>,
    notes: &mut Notes,
) -> Result<Option<usize>> {
    let error = match name_column(grid, taken, wanted) {
        Ok(column) => return Ok(Some(column)),
        Err(error) if wanted.is_some() => return Err(error),
        Err(error) => error,
    };
    if !error.remedies().is_empty() {
        let mut remark = Remark::from("no column gives the names");
        for remedy in error.remedies().iter().take(3) {
            remark = remark.remedy(&remedy.settings[..], &remedy.effect);
        }
        notes.once(None, remark);
    }
    Ok(None)
}

/// The columns of a catalogue that are read with the input.
struct CatalogColumns {
    /// The columns that together name a vertex.
    keys: Vec<usize>,
    name: Option<usize>,
    cost: Option<usize>,
    group: Option<usize>,
}

impl CatalogColumns {
    fn find(
        grid: &Grid<'_>,
        index: &Index<'_>,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self> {
        let keys = key_columns(grid, index, options);
        let heading = options
            .groups
            .as_ref()
            .filter(|groups| groups.file().is_some_and(|path| !path.is_file()));
        let group = grid.find_one(heading.map(Source::name))?;
        let taken = [&keys[..], group.as_slice()].concat();
        let name = optional_name_column(grid, &taken, options.name_column.as_deref(), notes)?;
        // A file of costs takes the column of costs for itself.
        let cost = match options.costs {
            Some(_) => None,
            None => grid.find_one(options.cost_column.as_deref())?,
        };
        Ok(Self {
            keys,
            name,
            cost,
            group,
        })
    }
}

fn read(
    grid: &mut Grid<'_>,
    index: &Index<'_>,
    left_out: &HashSet<String>,
    options: &ReadOptions,
) -> Result<Catalog> {
    let mut notes = Notes::default();
    let CatalogColumns {
        keys,
        name,
        cost,
        group,
    } = CatalogColumns::find(grid, index, options, &mut notes)?;
    let numbers = grid.numbers(cost);
    let checks = RowChecks::new(grid)?;
    let mut catalog = Catalog {
        names: vec![None; name.map_or(0, |_| index.len())],
        groups: group.map(|_| Vec::new()),
        ..Catalog::default()
    };
    let mut is_listed = vec![false; index.len()];
    let mut seen = left_out.clone();
    grid.stream.each_row(grid.dialect, |row| {
        let key = row.key(&keys);
        let Some(vertex) = index.find(&key).next() else {
            let name = index.kept_name(&key);
            if checks.is_data(row, &mut notes)?
                && !name.is_empty()
                && seen.insert(comparable(name, options.ignore_case))
            {
                catalog.unused.push(name.into());
            }
            return Ok(());
        };
        if !checks.is_data(row, &mut notes)?
            || std::mem::replace(&mut is_listed[vertex as usize], true)
        {
            notes.add("again", row.line, || {
                format!("{} is listed again, and its first row counts", quoted(&key))
            });
            return Ok(());
        }
        catalog.describe(vertex, row, name, group);
        if let Some(column) = cost {
            let own = numbers.amount(row.get(column), "cost", row.line)?;
            catalog.costs.push((vertex, own));
        }
        Ok(())
    })?;
    let has_costs = cost.is_some();
    check_matches(index, &is_listed, &catalog.unused, has_costs, &mut notes)?;
    round_to_fit(&mut catalog.costs, index.len(), "costs", &mut notes);
    grid.stream.notes.append(notes);
    Ok(catalog)
}

/// Notes the vertices that the catalogue lacks, and its items that are no vertex. Fails if it lacks every vertex.
fn check_matches(
    index: &Index<'_>,
    is_listed: &[bool],
    unused: &[String],
    has_costs: bool,
    notes: &mut Notes,
) -> Result<()> {
    let unlisted = || {
        (0..)
            .zip(is_listed)
            .filter(|&(_, &is_listed)| !is_listed)
            .map(|(vertex, _)| index.name(vertex))
    };
    let count = unlisted().count();
    let examples = quoted_list(unlisted().take(3), 3);
    if count == index.len() && count > 0 {
        return Err(ReadError::new(format!(
            "it lists none of the input's items, such as {examples}"
        )));
    } else if count > 0 {
        let effect = if has_costs { ", and each costs 1" } else { "" };
        notes.once(
            None,
            format!(
                "it lacks {} of the input, such as {examples}{effect}",
                counted(count, "item")
            ),
        );
    }
    if !unused.is_empty() {
        notes.once(
            None,
            format!(
                "no set holds {} of it, such as {}",
                counted(unused.len(), "item"),
                quoted_list(unused.iter().take(3), 3)
            ),
        );
    }
    Ok(())
}
