//! The weight of a hyperedge, from those of its rows.

use hyperdense::Decimal;

use super::{Amount, Grouping, Sets};
use crate::WeightBy;
use crate::message::{Notes, ReadError, Remark, Result, counted, quoted, set};
use crate::text::Signed;

impl Amount {
    fn signed(&self) -> Signed {
        Signed::new(self.value, self.is_negative)
    }
}

impl Sets {
    /// Everything as one hyperedge, which weighs the sum of the rows unless the first is asked for.
    pub(crate) fn into_one(mut self, name: &str, weight_by: Option<WeightBy>) -> Result<Self> {
        (self.starts, self.keys) = (vec![0], Vec::new());
        self.end_named(name, 0);
        self.details.renumber(|_| Some(0));
        self.weights.iter_mut().for_each(|weight| weight.owner = 0);
        let grouping = Grouping {
            weight_by: weight_by.or(Some(WeightBy::Sum)),
            ..Grouping::default()
        };
        self.join_weights(&grouping, &mut Notes::default())?;
        Ok(self)
    }
    /// A weight that each row repeats belongs to the hyperedge, as an order's total does. If any differ they belong
    /// to the rows, as line amounts do, and are added. Says which it was.
    pub(super) fn join_weights(
        &mut self,
        grouping: &Grouping,
        notes: &mut Notes,
    ) -> Result<WeightBy> {
        self.weights.sort_by_key(|weight| weight.owner);
        let edges = || {
            self.weights
                .chunk_by(|left, right| left.owner == right.owner)
        };
        let is_even = |rows: &&[Amount]| rows.iter().all(|row| row.signed() == rows[0].signed());
        let long = || edges().filter(|rows| rows.len() > 1);
        let (even, uneven) = (
            long().filter(is_even).count(),
            long().find(|rows| !is_even(rows)),
        );
        let name = |amount: &Amount| quoted(&self.key_words.name(self.keys[amount.owner as usize]));
        let is_of_rows = uneven.is_some() || grouping.was_uneven;
        let weight_by = grouping.weight_by.unwrap_or(if is_of_rows {
            WeightBy::Sum
        } else {
            WeightBy::First
        });
        match (grouping.weight_by, uneven, long().next()) {
            (None, Some(rows), _) if 2 * even > long().count() || grouping.may_repeat => {
                let remark = Remark::from(format!(
                    "the rows of {} differ in weight, so each hyperedge weighs their sum",
                    name(&rows[0])
                ));
                notes.once(
                    rows[0].line,
                    remark.remedy([set("weight_by", "first")], "each row repeats the total"),
                );
            }
            (None, None, Some(rows)) if !grouping.may_repeat && !is_of_rows => {
                let cause = format!(
                    "all rows of a hyperedge have the same weight, in {}, so it counts once",
                    counted(even, "case")
                );
                notes.once(
                    rows[1].line,
                    Remark::from(cause).remedy([set("weight_by", "sum")], "each row has its own"),
                );
            }
            _ => {}
        }

        let mut join = |rows: &[Amount]| {
            let overflow = |row: &Amount| {
                ReadError::at(
                    row.line,
                    "overflow: the weights of this hyperedge have too many digits",
                )
            };
            let mut others = rows[1..].iter().filter(|_| weight_by == WeightBy::Sum);
            let sum = others.try_fold(rows[0].signed(), |sum, row| {
                sum.checked_add(row.signed()).ok_or_else(|| overflow(row))
            })?;
            if sum.is_negative {
                notes.add("negative", rows[0].line, || {
                    format!(
                        "{} comes to {sum}, which is negative, so it weighs 0",
                        name(&rows[0])
                    )
                });
            }
            Ok(Amount {
                value: if sum.is_negative {
                    Decimal::ZERO
                } else {
                    sum.size
                },
                is_negative: false,
                ..rows[0]
            })
        };
        let joined: Vec<Amount> = edges().map(&mut join).collect::<Result<_>>()?;
        if let Some(edge) = (0..self.len()).find(|&edge| {
            !grouping.may_lack_weight
                && !joined.is_empty()
                && joined
                    .get(edge)
                    .is_none_or(|own| own.owner as usize != edge)
        }) {
            return Err(ReadError::new(format!(
                "no row of {} has a weight",
                quoted(&self.key_words.name(self.keys[edge]))
            )));
        }
        if weight_by == WeightBy::First && long().next().is_some() {
            self.details.values = Vec::new();
        }
        self.weights = joined;
        Ok(weight_by)
    }
}
