//! A test of `where` or `drop_edges` on a column of the catalogue, which each row of the input passes as its item does.

use foldhash::{HashMap, HashSet};

use super::{side_options, with_stream};
use crate::message::{Notes, ReadError, Result, quoted};
use crate::pipeline::{Filter, RowChecks, TableLine};
use crate::table::{Grid, Plan};
use crate::text::{Row, comparable, split_test};
use crate::{ReadOptions, Source};

/// The filter for a test on a column of the input or, if that has none of the name, of the catalogue.
pub(crate) fn filter_with_catalog(
    input: &Grid<'_>,
    plan: &Plan,
    option: &'static str,
    test: &str,
) -> Result<Filter> {
    let lacks_column = |grid: &Grid<'_>| {
        split_test(test).is_some_and(|parts| grid.find_all(&[parts.column.into()]).is_err())
    };
    let catalog = match &input.options.catalog {
        Some(catalog) if lacks_column(input) => catalog,
        _ => return Filter::new(input, option, test),
    };
    let options = ReadOptions {
        header: Some(true),
        ignore_case: input.options.ignore_case,
        ..side_options(input.options)
    };
    let (filter, _) = with_stream(catalog, input.options, |stream| {
        let mut grid = Grid::open(stream, &options, &Source::extension(catalog))?;
        if lacks_column(&grid) {
            Ok(None)
        } else {
            by_item(&mut grid, input, plan, option, test).map(Some)
        }
    })?;
    match filter {
        Some(filter) => Ok(filter),
        None => Filter::new(input, option, test)
            .map_err(|error| error.because("the catalogue has no such column either")),
    }
}

/// An item that the catalogue lacks counts as one whose cells are blank.
fn by_item(
    catalog: &mut Grid<'_>,
    input: &Grid<'_>,
    plan: &Plan,
    option: &'static str,
    test: &str,
) -> Result<Filter> {
    let options = input.options;
    let is_renamed = options.aliases.is_some() || options.labels.is_some() || options.transpose;
    let is_cut = options.split.is_some() || options.any_of.is_some() || options.tokens.is_some();
    let column = match plan.vertex[..] {
        [column] if !is_renamed && !is_cut && !input.is_nested(column) => column,
        _ => {
            let cause = format!(
                "can apply {} to the catalogue only where each row names one item as that does",
                quoted(test)
            );
            return Err(ReadError::of_option(option, cause));
        }
    };
    let key = key_column(catalog, input, column)?;
    let filter = Filter::new(catalog, option, test)?;
    let checks = RowChecks::new(catalog)?;
    let mut outcomes = HashMap::default();
    // What is remarkable about the rows is noted when the catalogue is read for its names.
    let mut known_notes = Notes::default();
    catalog.stream.each_row(catalog.dialect, |row| {
        if checks.is_data(row, &mut known_notes)? {
            let passes = filter.holds_of(TableLine::Text(row))?;
            outcomes
                .entry(comparable(row.get(key), options.ignore_case))
                .or_insert(passes);
        }
        Ok(())
    })?;
    let otherwise = filter.holds_of(TableLine::Text(Row {
        line: 0,
        width: 0,
        fields: &[],
    }))?;
    Ok(filter.decided(column, outcomes, otherwise, options.ignore_case))
}

/// The column of the catalogue that has the heading of the input's items, or else most of the first of them.
fn key_column(catalog: &Grid<'_>, input: &Grid<'_>, column: usize) -> Result<usize> {
    let heading = input.heading(column);
    if let Ok(Some(key)) = catalog.find_one(Some(heading).filter(|heading| !heading.is_empty())) {
        return Ok(key);
    }
    let name = |text: &str| comparable(text, input.options.ignore_case);
    let items: HashSet<String> = input.values(column).map(name).collect();
    let known = |&key: &usize| {
        catalog
            .values(key)
            .map(name)
            .filter(|own| items.contains(own))
            .collect::<HashSet<_>>()
            .len()
    };
    let best = (0..catalog.width().min(100)).rev().max_by_key(known);
    best.filter(|key| known(key) > 0).ok_or_else(|| {
        ReadError::new(format!(
            "cannot tell which column holds the items; give it the input's heading {}",
            quoted(heading)
        ))
    })
}
