//! The weight of a hyperedge, from those of its rows.

use super::{Grouping, RowValues, Sets, StatedAmount};
use crate::WeightBy;
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, set};
use crate::text::Signed;

impl Sets {
    /// Everything as one hyperedge, which weighs the sum of the rows unless the first is asked for.
    pub(crate) fn into_one(mut self, name: &str, weight_by: Option<WeightBy>) -> Result<Self> {
        self.starts = vec![0];
        self.keys = Vec::new();
        self.end_named(name, 0);
        self.details.renumber(|_| Some(0));
        for weight in &mut self.weights {
            weight.owner = 0;
        }
        let grouping = Grouping {
            weight_by: weight_by.or(Some(WeightBy::Sum)),
            ..Grouping::default()
        };
        self.join_weights(&grouping, &mut Notes::default())?;
        Ok(self)
    }

    /// Leaves one weight for each hyperedge.
    ///
    /// A weight that each row repeats belongs to the hyperedge, as an order's total does. If any differ they belong
    /// to the rows, as line amounts do, and are added. Says which it was.
    pub(super) fn join_weights(
        &mut self,
        grouping: &Grouping,
        notes: &mut Notes,
    ) -> Result<WeightBy> {
        if !self.weights.is_sorted_by_key(|weight| weight.owner) {
            self.weights.sort_by_key(|weight| weight.owner);
        }
        let has_several_rows = self.rows_by_edge().any(|rows| line_count(rows) > 1);
        let weight_by = self.choose_weight_by(grouping, notes);

        let mut joined = 0;
        let mut start = 0;
        while let Some(first) = self.weights.get(start).copied() {
            let length = self.weights[start..]
                .iter()
                .take_while(|row| row.owner == first.owner)
                .count();
            let mut weight = match weight_by {
                WeightBy::First => first.signed(),
                WeightBy::Sum => sum(&self.weights[start..start + length])?,
            };
            if weight.is_negative {
                notes.add("negative", first.line, || {
                    format!(
                        "{} comes to {weight}, which is negative, so it weighs 0",
                        self.name(first.owner)
                    )
                });
                weight = Signed::default();
            }
            self.weights[joined] = StatedAmount::new(first.owner, first.line, weight);
            joined += 1;
            start += length;
        }
        self.weights.truncate(joined);

        if !grouping.may_lack_weight && joined > 0 {
            self.check_all_are_weighed()?;
        }
        if weight_by == WeightBy::First && has_several_rows {
            self.details.values = RowValues::default();
        }
        Ok(weight_by)
    }

    /// Fails with the first hyperedge that has no weight. The weights must be joined already.
    fn check_all_are_weighed(&self) -> Result<()> {
        let lacks_weight = |&edge: &u32| {
            self.weights
                .get(edge as usize)
                .is_none_or(|own| own.owner != edge)
        };
        if let Some(edge) = (0..self.len() as u32).find(lacks_weight) {
            return Err(ReadError::new(format!(
                "no row of {} has a weight",
                self.name(edge)
            )));
        }
        Ok(())
    }

    /// How the rows make a weight: as asked, or else by whether they agree, with a note where that is in doubt.
    fn choose_weight_by(&self, grouping: &Grouping, notes: &mut Notes) -> WeightBy {
        if let Some(weight_by) = grouping.weight_by {
            return weight_by;
        }
        let mut first_even = None;
        let mut first_uneven = None;
        let mut even_count = 0;
        let mut uneven_count = 0;
        for rows in self.rows_by_edge().filter(|rows| line_count(rows) > 1) {
            let common = rows[0].common();
            if common.is_some() && rows.iter().all(|row| row.common() == common) {
                first_even.get_or_insert(rows);
                even_count += 1;
            } else {
                first_uneven.get_or_insert(rows[0]);
                uneven_count += 1;
            }
        }
        if let Some(row) = first_uneven {
            if even_count > uneven_count || grouping.may_repeat {
                let remark = Remark::from(format!(
                    "the rows of {} differ in weight, so each hyperedge weighs their sum",
                    self.name(row.owner)
                ));
                notes.once(
                    row.line,
                    remark.remedy([set("weight_by", "first")], "each row repeats the total"),
                );
            }
            return WeightBy::Sum;
        }
        if grouping.was_uneven {
            return WeightBy::Sum;
        }
        if let Some(rows) = first_even
            && !grouping.may_repeat
        {
            let second_line = if rows[0].lines() > 1 {
                rows[0].line + 1
            } else {
                rows[1].line
            };
            let cause = format!(
                "all rows of a hyperedge have the same weight, in {}, so it counts once",
                counted(even_count, "case")
            );
            notes.once(
                second_line,
                Remark::from(cause).remedy([set("weight_by", "sum")], "each row has its own"),
            );
        }
        WeightBy::First
    }

    fn rows_by_edge(&self) -> impl Iterator<Item = &[StatedAmount]> {
        self.weights
            .chunk_by(|left, right| left.owner == right.owner)
    }

    fn name(&self, edge: u32) -> String {
        quoted(&self.key_words.name(self.keys[edge as usize]))
    }
}

fn line_count(rows: &[StatedAmount]) -> usize {
    rows.iter().map(StatedAmount::lines).sum()
}

fn sum(rows: &[StatedAmount]) -> Result<Signed> {
    let mut total = Signed::default();
    for row in rows {
        let overflow = || {
            ReadError::at(
                row.line,
                "overflow: the weights of this hyperedge have too many digits",
            )
        };
        total = row
            .sum()
            .and_then(|own| total.checked_add(own))
            .ok_or_else(overflow)?;
    }
    Ok(total)
}
