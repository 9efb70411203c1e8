//! A table as CSV. The `csv` crate quotes either all fields or only those that CSV demands, and names need more.

use std::io::{self, BufWriter, Write};

use hyperdense_io::internal::{csv_field, terminal_safe};

use super::screen::Screen;
use crate::answer::Table;

/// Names are kept from running as formulas.
pub(super) fn write(table: &Table, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "{}", table.columns.join(","))?;
    for row in table.rows() {
        for (column, cell) in row.iter().enumerate() {
            let text = cell.to_string();
            let shown = if screen.width.is_some() {
                terminal_safe(&text)
            } else {
                text.as_str().into()
            };
            let separator = if column > 0 { "," } else { "" };
            write!(out, "{separator}{}", csv_field(&shown))?;
        }
        writeln!(out)?;
    }
    out.flush()
}
