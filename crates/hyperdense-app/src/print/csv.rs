//! A table as CSV.

use std::io::{self, Write};

use hyperdense_io::internal::{csv_safe, terminal_safe};

use super::screen::Screen;
use crate::answer::Table;
use crate::field::Field;

/// Names are kept from running as formulas.
pub(super) fn write(table: &Table, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(&table.columns).map_err(own_error)?;
    let cell = |value: &Field| match (value.to_string(), screen.width) {
        (text, Some(_)) => csv_safe(&terminal_safe(&text)).into_owned(),
        (text, None) => csv_safe(&text).into_owned(),
    };
    table
        .rows()
        .try_for_each(|row| writer.write_record(row.iter().map(cell)))
        .map_err(own_error)?;
    writer.flush()
}

/// The writer's own error, so that a closed pipe is still known as one.
fn own_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
