//! The parts of a row that several formats read alike.

use hyperdense::Decimal;

use super::{Clock, Items, Line};
use crate::cells::{ITEM_MARK, list_items};
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result, quoted};
use crate::table::{Grid, Plan};
use crate::text::Signed;
use crate::text::{Numbers, Row};

/// What the formats of rows and columns share: a row's name, weight and time, and the items in a cell.
pub(crate) struct RowReader<'a> {
    plan: &'a Plan,
    weights: Numbers,
    quantities: Numbers,
    pub(crate) clock: Option<Clock>,
    pub(crate) items: Items,
}

impl<'a> RowReader<'a> {
    pub(crate) fn new(grid: &mut Grid<'_>, plan: &'a Plan) -> Result<Self> {
        let items = Items::new(grid, &plan.vertex);
        if items.are_counted {
            grid.stream.notes.once(None, "items have counts, as in \"2 × Mug\", which were taken off their names");
        }
        let clock = plan.time.map(|column| Clock::new(grid, column, None)).transpose()?;
        Ok(Self { plan, weights: grid.numbers(plan.weight), quantities: grid.numbers(plan.quantity), clock, items })
    }

    #[inline]
    pub(crate) fn add_cell(&self, sets: &mut Sets, cell: &str, line: u64) {
        self.items.each(cell, |item| sets.add(item, line));
    }

    /// A line's weight times its quantity, if there is a column for either.
    #[inline]
    pub(crate) fn value(&self, line: Line<'_>) -> Result<Option<Signed>> {
        let weight = self.plan.weight.map(|column| line.amount(column, self.weights, "weight")).transpose()?;
        let Some(column) = self.plan.quantity else { return Ok(weight) };
        let product =
            weight.unwrap_or(Decimal::ONE.into()).checked_mul(line.amount(column, self.quantities, "quantity")?);
        product
            .map(Some)
            .ok_or_else(|| ReadError::at(line.number(), "overflow: the weight times the quantity has too many digits"))
    }

    /// What a row is worth. In a nested table its lines are lists side by side, and their values are added.
    fn total(&self, row: Row<'_>) -> Result<Option<Signed>> {
        let lists = [self.plan.weight, self.plan.quantity].into_iter().flatten();
        let lists: Vec<usize> = lists.filter(|&column| row.get(column).starts_with(ITEM_MARK)).collect();
        let Some(count) = lists.iter().map(|&column| list_items(row.get(column)).count()).max() else {
            return self.value(Line::Text(row));
        };
        let (mut fields, mut total) = (row.fields.to_vec(), Signed::default());
        for item in 0..count {
            lists.iter().for_each(|&at| fields[at] = list_items(row.get(at)).nth(item).unwrap_or_default().into());
            let value = self.value(Line::Text(Row { fields: &fields, ..row }))?.unwrap_or_default();
            total = total.checked_add(value).ok_or_else(|| row.error("overflow: the weights have too many digits"))?;
        }
        Ok(Some(total))
    }

    /// Weighs a hyperedge that is one row.
    #[inline]
    pub(crate) fn weigh(&self, sets: &mut Sets, row: Row<'_>) -> Result<()> {
        match self.total(row)? {
            Some(value) if value.is_negative => {
                Err(row.error(format!("the weight {} is negative", quoted(&value.to_string()))))
            }
            value => {
                value.into_iter().for_each(|value| sets.weigh(value.size, row.line));
                Ok(())
            }
        }
    }

    /// Ends a hyperedge that is one row.
    pub(crate) fn end(&self, sets: &mut Sets, row: Row<'_>, notes: &mut Notes) -> Result<()> {
        if sets.open_size() == 0 {
            notes.add("no items", row.line, || "the row has no item, so it is covered whatever is chosen");
        }
        self.end_quietly(sets, row)
    }

    /// The same, where a row without items is nothing remarkable.
    pub(crate) fn end_quietly(&self, sets: &mut Sets, row: Row<'_>) -> Result<()> {
        self.weigh(sets, row)?;
        if let Some((clock, column)) = self.clock.zip(self.plan.time) {
            sets.details.times.push((sets.len() as u32, clock.read(Line::Text(row), column)?));
        }
        if self.plan.edge.is_empty() {
            sets.end()
        } else {
            sets.end_named(&row.key(&self.plan.edge), row.line)
        }
        Ok(())
    }

    /// The end of a description, which says where the rows' names come from.
    pub(crate) fn naming(&self, grid: &Grid<'_>) -> String {
        if self.plan.edge.is_empty() { String::new() } else { format!(", named by {}", grid.names(&self.plan.edge)) }
    }
}
