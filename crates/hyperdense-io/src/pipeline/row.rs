//! The parts of a row that several formats read alike.

use hyperdense::Decimal;

use super::{Clock, ItemSplitter, TableLine};
use crate::Separator;
use crate::cells::{ITEM_MARK, list_items};
use crate::collect::Sets;
use crate::message::{Notes, ReadError, Result, quoted};
use crate::table::{Grid, Plan};
use crate::text::{Numbers, Row, Signed};

/// What the formats of rows and columns share: a row's name, weight and time, and the items in a cell.
pub(crate) struct RowReader<'a> {
    plan: &'a Plan,
    weights: Numbers,
    quantities: Numbers,
    /// Whether the weights or the quantities are lists.
    is_nested: bool,
    /// If the rows are running text that has no other name, what to put between their cells.
    text_joint: Option<&'static str>,
    pub(crate) clock: Option<Clock>,
    pub(crate) items: ItemSplitter,
}

impl<'a> RowReader<'a> {
    pub(crate) fn new(grid: &mut Grid<'_>, plan: &'a Plan) -> Result<Self> {
        let mut notes = Notes::default();
        let items = ItemSplitter::new(grid, &plan.vertex, &mut notes);
        grid.stream.notes.append(notes);
        let clock = Clock::of_plan(grid, plan)?;
        let is_nested = plan
            .weight
            .into_iter()
            .chain(plan.quantity)
            .any(|column| grid.is_nested(column));
        let weights = grid.numbers(plan.weight);
        let quantities = grid.numbers(plan.quantity);
        let is_text =
            grid.options.tokens.is_some() && plan.edge.is_empty() && !grid.options.each_file;
        let joint = if grid.dialect.separator == Separator::COMMA {
            ", "
        } else {
            " "
        };
        Ok(Self {
            text_joint: is_text.then_some(joint),
            plan,
            weights,
            quantities,
            is_nested,
            clock,
            items,
        })
    }

    #[inline]
    pub(crate) fn add_cell(&self, sets: &mut Sets, cell: &str, line: u64) {
        self.items.each(cell, |item| sets.add(item, line));
    }

    /// Keeps the cells of the row that is being read, if they are a line of running text.
    #[inline]
    pub(crate) fn keep_text<'row>(&self, sets: &mut Sets, cells: impl Iterator<Item = &'row str>) {
        if let Some(joint) = self.text_joint {
            let text = Vec::from_iter(cells).join(joint);
            sets.details.lines.push((sets.len() as u32, text));
        }
    }

    /// A line's weight times its quantity, if there is a column for either.
    // It runs for every row, and a call would take several percent of the time to read a weighted log.
    #[inline(always)]
    pub(crate) fn value(&self, line: TableLine<'_>) -> Result<Option<Signed>> {
        if self.is_nested {
            self.sum_of_lists(line).map(Some)
        } else {
            self.product(line, self.plan.weight, self.plan.quantity)
        }
    }

    #[inline(always)]
    fn product(
        &self,
        line: TableLine<'_>,
        weight: Option<usize>,
        quantity: Option<usize>,
    ) -> Result<Option<Signed>> {
        let weight = weight
            .map(|column| line.amount(column, self.weights, "weight"))
            .transpose()?;
        let Some(column) = quantity else {
            return Ok(weight);
        };
        let product = weight
            .unwrap_or(Decimal::ONE.into())
            .checked_mul(line.amount(column, self.quantities, "quantity")?);
        product.map(Some).ok_or_else(|| {
            ReadError::at(
                line.number(),
                "overflow: the weight times the quantity has too many digits",
            )
        })
    }

    /// In a nested table the lines of a row are lists side by side. A single value goes with each of them.
    fn sum_of_lists(&self, line: TableLine<'_>) -> Result<Signed> {
        let cells = [self.plan.weight, self.plan.quantity]
            .map(|own| own.map_or("1".into(), |column| line.text(column)));
        let lists = cells.each_ref().map(|cell| {
            cell.starts_with(ITEM_MARK)
                .then(|| Vec::from_iter(list_items(cell)))
        });
        let overflow =
            || ReadError::at(line.number(), "overflow: the weights have too many digits");
        let length = lists.iter().flatten().map(Vec::len).max().unwrap_or(1);
        let mut total = Signed::default();
        for item in 0..length {
            let field = |at: usize| match &lists[at] {
                Some(list) => list.get(item).copied().unwrap_or_default(),
                None => &*cells[at],
            };
            let fields = [field(0).into(), field(1).into()];
            let own = TableLine::Text(Row {
                line: line.number(),
                fields: &fields,
                width: 2,
            });
            let product = self.product(own, Some(0), Some(1))?.unwrap_or_default();
            total = total.checked_add(product).ok_or_else(overflow)?;
        }
        Ok(total)
    }

    /// Weighs a hyperedge that is one row.
    #[inline]
    pub(crate) fn weigh(&self, sets: &mut Sets, row: Row<'_>) -> Result<()> {
        match self.value(TableLine::Text(row))? {
            Some(value) if value.is_negative => Err(row.error(format!(
                "the weight {} is negative",
                quoted(&value.to_string())
            ))),
            Some(value) => {
                sets.weigh(value.size, row.line);
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Ends a hyperedge that is one row.
    pub(crate) fn end(&self, sets: &mut Sets, row: Row<'_>, notes: &mut Notes) -> Result<()> {
        if sets.open_size() == 0 {
            notes.add(
                "no items",
                row.line,
                || "the row has no item, so it is covered whatever is chosen",
            );
        }
        self.end_quietly(sets, row)
    }

    /// As [`Self::end`], where a row without items is nothing remarkable.
    pub(crate) fn end_quietly(&self, sets: &mut Sets, row: Row<'_>) -> Result<()> {
        self.weigh(sets, row)?;
        if let Some(clock) = &self.clock
            && let Some(column) = self.plan.time
        {
            let time = clock.read(TableLine::Text(row), column)?;
            sets.details.times.push((sets.len() as u32, time));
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
        if self.plan.edge.is_empty() {
            String::new()
        } else {
            format!(", named by {}", grid.names(&self.plan.edge))
        }
    }
}
