//! A catalogue: a table with a row for each vertex, from which names, costs and groups may come.

use foldhash::HashSet;
use hyperdense::Decimal;

use super::lookup::Index;
use super::{Lookup, with_stream};
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, quoted_list, set};
use crate::pipeline::RowChecks;
use crate::table::{Grid, Kind, Role, only};
use crate::text::{comparable, round_to_fit};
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
    grid.find_all(&options.vertex)
        .ok()
        .filter(|_| is_by_name)
        .unwrap_or_else(|| vec![best().unwrap_or(0)])
}

/// The column of names for people that the user gave, or the only one that says it is that. Fails with the candidates.
pub(super) fn name_column(grid: &Grid<'_>, keys: &[usize], wanted: Option<&str>) -> Result<usize> {
    // A few words that many rows share are a category.
    let is_category = |column: usize| 10 * grid.distinct(column).len() <= grid.sample.len();
    let is_words = |&column: &usize| grid.kind(column) == Some(Kind::Word) && !is_category(column);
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
    grid.find_one(wanted)?
        .or_else(|| only(words()))
        .or_else(|| only(words().filter(says_so)))
        .ok_or_else(|| {
            words().take(10).fold(
                ReadError::new("cannot tell which column holds the names"),
                |error, column| {
                    let example = quoted(grid.values(column).next().unwrap_or_default());
                    error.remedy(
                        [set("name_column", grid.argument(&[column]))],
                        format!("they are such as {example}"),
                    )
                },
            )
        })
}

fn read(
    grid: &mut Grid<'_>,
    index: &Index<'_>,
    left_out: &HashSet<String>,
    options: &ReadOptions,
) -> Result<Catalog> {
    let (keys, mut notes) = (key_columns(grid, index, options), Notes::default());
    let heading = options
        .groups
        .as_ref()
        .filter(|groups| groups.file().is_some_and(|path| !path.is_file()));
    let group = grid.find_one(heading.map(Source::name))?;
    let name = match name_column(
        grid,
        &[&keys[..], group.as_slice()].concat(),
        options.name_column.as_deref(),
    ) {
        Err(error) if options.name_column.is_none() && error.remedies().is_empty() => None,
        Err(error) if options.name_column.is_none() => {
            let remedy = error.remedies().iter().take(3);
            let remark = remedy.fold(Remark::from("no column gives the names"), |own, next| {
                own.remedy(&next.settings[..], &next.effect)
            });
            notes.once(None, remark);
            None
        }
        found => Some(found?),
    };
    let cost = grid.find_one(
        options
            .cost_column
            .as_deref()
            .filter(|_| options.costs.is_none()),
    )?;

    let (numbers, checks) = (grid.numbers(cost), RowChecks::new(grid)?);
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
        let filled = |column: Option<usize>| {
            Some(row.get(column?).to_owned()).filter(|cell| !cell.is_empty())
        };
        catalog
            .names
            .get_mut(vertex as usize)
            .into_iter()
            .for_each(|own| *own = filled(name));
        catalog
            .groups
            .iter_mut()
            .for_each(|groups| groups.extend(filled(group).map(|own| (vertex, own))));
        catalog.costs.extend(
            cost.map(|column| numbers.amount(row.get(column), "cost", row.line))
                .transpose()?
                .map(|own| (vertex, own)),
        );
        Ok(())
    })?;

    let unlisted = || {
        (0..)
            .zip(&is_listed)
            .filter(|&(_, &is_listed)| !is_listed)
            .map(|(vertex, _)| index.name(vertex))
    };
    let (count, examples) = (unlisted().count(), quoted_list(unlisted().take(3), 3));
    if count == index.len() && count > 0 {
        return Err(ReadError::new(format!(
            "it lists none of the input's items, such as {examples}"
        )));
    } else if count > 0 {
        let effect = if cost.is_some() {
            ", and each costs 1"
        } else {
            ""
        };
        notes.once(
            None,
            format!(
                "it lacks {} of the input, such as {examples}{effect}",
                counted(count, "item")
            ),
        );
    }
    if !catalog.unused.is_empty() {
        notes.once(
            None,
            format!(
                "no set holds {} of it, such as {}",
                counted(catalog.unused.len(), "item"),
                quoted_list(catalog.unused.iter().take(3), 3)
            ),
        );
    }
    round_to_fit(&mut catalog.costs, index.len(), "costs", &mut notes);
    grid.stream.notes.append(notes);
    Ok(catalog)
}
