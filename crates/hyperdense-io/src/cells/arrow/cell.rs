//! The values of Arrow arrays.

use std::fmt;
use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::types::{self, ArrowPrimitiveType};
use arrow_array::{Array, ArrayRef};
use arrow_schema::{DataType, IntervalUnit, TimeUnit};

use crate::cells::{CHOICE_MARK, time_of_day};
use crate::text::{Precision, seconds_text};

/// One value. It displays as it would stand in a CSV file.
#[expect(missing_docs, reason = "the names say it")]
pub enum Cell<'a> {
    Missing,
    Integer(i64),
    Float(f64),
    Text(&'a str),
    /// Nanoseconds since 1970, and whether that is in UTC.
    Time(i64, bool),
    /// The text of a rarer kind of value, such as a date.
    Written(String),
    List(Vec<Cell<'a>>),
}

impl Cell<'_> {
    /// Whether it is null, NaN or blank, or has such an item.
    pub fn is_missing(&self) -> bool {
        match self {
            Self::Missing => true,
            Self::Float(number) => number.is_nan(),
            Self::Text(text) => text.trim_start().is_empty(),
            Self::List(items) => items.iter().any(Self::is_missing),
            Self::Integer(_) | Self::Time(..) | Self::Written(_) => false,
        }
    }

    /// The items of a list, and otherwise the cell itself.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self {
            items
        } else {
            std::slice::from_ref(self)
        }
    }
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => Ok(()),
            // A list is displayed only where it is an item of another list.
            Self::List(items) => {
                for (position, item) in items.iter().enumerate() {
                    if position > 0 {
                        write!(formatter, "{CHOICE_MARK}")?;
                    }
                    item.fmt(formatter)?;
                }
                Ok(())
            }
            Self::Integer(number) => number.fmt(formatter),
            Self::Float(number) if number.is_nan() => Ok(()),
            // A float may be a key, and keys that differ in their last digit must stay apart.
            Self::Float(number) => number.fmt(formatter),
            &Self::Time(nanoseconds, is_utc) => {
                formatter.write_str(&seconds_text(nanoseconds.into(), is_utc).unwrap_or_default())
            }
            Self::Text(text) => formatter.write_str(text),
            Self::Written(text) => formatter.write_str(text),
        }
    }
}

/// The name of the Python type that values of this type have, if [`decode`] can read them.
pub(super) fn kind(data_type: &DataType) -> Option<&'static str> {
    Some(match data_type {
        _ if data_type.is_integer() => "int",
        DataType::Float16 | DataType::Float32 | DataType::Float64 => "float",
        DataType::Boolean => "bool",
        DataType::Null | DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View => "str",
        // DuckDB gives sums of integers as decimals without places.
        DataType::Decimal32(_, 0) | DataType::Decimal64(_, 0) | DataType::Decimal128(_, 0) => "int",
        DataType::Decimal32(..)
        | DataType::Decimal64(..)
        | DataType::Decimal128(..)
        | DataType::Decimal256(..) => "Decimal",
        DataType::Date32 | DataType::Date64 => "date",
        DataType::Timestamp(..) => "datetime",
        DataType::Time32(_) | DataType::Time64(_) | DataType::Duration(_) => "str",
        DataType::Binary
        | DataType::LargeBinary
        | DataType::BinaryView
        | DataType::FixedSizeBinary(_) => "str",
        DataType::Dictionary(_, values) => return kind(values),
        DataType::RunEndEncoded(_, values) => return kind(values.data_type()),
        DataType::List(item)
        | DataType::LargeList(item)
        | DataType::ListView(item)
        | DataType::LargeListView(item)
        | DataType::FixedSizeList(item, _) => {
            if item.data_type().is_nested() {
                return None;
            }
            return kind(item.data_type());
        }
        _ => return None,
    })
}

/// Which digits are meant in values of this type, or in their items.
pub(super) fn precision(data_type: &DataType) -> Precision {
    match kind(data_type) {
        Some("float") => Precision::Binary,
        Some("Decimal") => Precision::Exact,
        _ => Precision::Unknown,
    }
}

/// Appends one cell for each of `rows`. Those of a struct or a map, which have no one value, are missing.
pub(super) fn decode<'a>(array: &'a dyn Array, rows: Range<usize>, cells: &mut Vec<Cell<'a>>) {
    let mut out = CellDecoder { array, rows, cells };
    match array.data_type() {
        DataType::Int8 => out.integers::<types::Int8Type>(),
        DataType::Int16 => out.integers::<types::Int16Type>(),
        DataType::Int32 => out.integers::<types::Int32Type>(),
        DataType::Int64 => out.integers::<types::Int64Type>(),
        DataType::UInt8 => out.integers::<types::UInt8Type>(),
        DataType::UInt16 => out.integers::<types::UInt16Type>(),
        DataType::UInt32 => out.integers::<types::UInt32Type>(),
        DataType::UInt64 => out.integers::<types::UInt64Type>(),
        // Widening would turn 0.1 into 0.10000000149.
        DataType::Float32 => {
            out.numbers::<types::Float32Type>(|number| {
                number
                    .to_string()
                    .parse()
                    .map_or(Cell::Missing, Cell::Float)
            });
        }
        DataType::Float16 => {
            out.numbers::<types::Float16Type>(|number| Cell::Written(number.to_string()))
        }
        DataType::Decimal256(..) => out.decimals::<types::Decimal256Type>(),
        DataType::Binary => out.each(|row| bytes(array.as_binary::<i32>().value(row))),
        DataType::LargeBinary => out.each(|row| bytes(array.as_binary::<i64>().value(row))),
        DataType::BinaryView => out.each(|row| bytes(array.as_binary_view().value(row))),
        DataType::FixedSizeBinary(16) => {
            out.each(|row| uuid(array.as_fixed_size_binary().value(row)))
        }
        DataType::FixedSizeBinary(_) => {
            out.each(|row| padded_bytes(array.as_fixed_size_binary().value(row)))
        }
        DataType::Float64 => out.numbers::<types::Float64Type>(Cell::Float),
        DataType::Boolean => {
            out.each(|row| Cell::Written(array.as_boolean().value(row).to_string()))
        }
        DataType::Utf8 => out.texts(array.as_string::<i32>()),
        DataType::LargeUtf8 => out.texts(array.as_string::<i64>()),
        DataType::Utf8View => out.texts(array.as_string_view()),
        DataType::Decimal32(..) => out.decimals::<types::Decimal32Type>(),
        DataType::Decimal64(..) => out.decimals::<types::Decimal64Type>(),
        DataType::Decimal128(..) => out.decimals::<types::Decimal128Type>(),
        DataType::Time32(_)
        | DataType::Time64(_)
        | DataType::Duration(_)
        | DataType::Date32
        | DataType::Date64
        | DataType::Timestamp(..)
        | DataType::Interval(_) => decode_temporal(out),
        _ => decode_nested(out),
    }
}

/// The part of [`decode`] for dates, times and lengths of time.
fn decode_temporal(mut out: CellDecoder<'_, '_>) {
    let array = out.array;
    match array.data_type() {
        DataType::Time32(TimeUnit::Second) => out.spans::<types::Time32SecondType>(1_000_000_000),
        DataType::Time32(_) => out.spans::<types::Time32MillisecondType>(1_000_000),
        DataType::Time64(TimeUnit::Microsecond) => out.spans::<types::Time64MicrosecondType>(1000),
        DataType::Time64(_) => out.spans::<types::Time64NanosecondType>(1),
        DataType::Duration(TimeUnit::Second) => {
            out.spans::<types::DurationSecondType>(1_000_000_000)
        }
        DataType::Duration(TimeUnit::Millisecond) => {
            out.spans::<types::DurationMillisecondType>(1_000_000)
        }
        DataType::Duration(TimeUnit::Microsecond) => {
            out.spans::<types::DurationMicrosecondType>(1000)
        }
        DataType::Duration(TimeUnit::Nanosecond) => out.spans::<types::DurationNanosecondType>(1),
        DataType::Date32 => out.numbers::<types::Date32Type>(|days| date(i64::from(days) * 86_400)),
        DataType::Date64 => {
            out.numbers::<types::Date64Type>(|milliseconds| date(milliseconds.div_euclid(1000)))
        }
        DataType::Timestamp(unit, zone) => match unit {
            TimeUnit::Second => {
                out.times::<types::TimestampSecondType>(1_000_000_000, zone.is_some())
            }
            TimeUnit::Millisecond => {
                out.times::<types::TimestampMillisecondType>(1_000_000, zone.is_some())
            }
            TimeUnit::Microsecond => {
                out.times::<types::TimestampMicrosecondType>(1000, zone.is_some())
            }
            TimeUnit::Nanosecond => out.times::<types::TimestampNanosecondType>(1, zone.is_some()),
        },
        DataType::Interval(IntervalUnit::YearMonth) => {
            out.intervals::<types::IntervalYearMonthType>()
        }
        DataType::Interval(IntervalUnit::DayTime) => out.intervals::<types::IntervalDayTimeType>(),
        DataType::Interval(IntervalUnit::MonthDayNano) => {
            out.intervals::<types::IntervalMonthDayNanoType>()
        }
        _ => out.each(|_| Cell::Missing),
    }
}

/// The part of [`decode`] for arrays whose values lie in other arrays. The cells of any other type are missing.
fn decode_nested(mut out: CellDecoder<'_, '_>) {
    let array = out.array;
    match array.data_type() {
        DataType::Dictionary(..) => out.dictionary(),
        DataType::RunEndEncoded(ends, _) => match ends.data_type() {
            DataType::Int16 => out.runs::<types::Int16Type>(),
            DataType::Int32 => out.runs::<types::Int32Type>(),
            _ => out.runs::<types::Int64Type>(),
        },
        DataType::Union(..) => out.union(),
        DataType::List(_) => out.lists(array.as_list::<i32>().values(), |row| {
            span(array.as_list::<i32>(), row)
        }),
        DataType::LargeList(_) => out.lists(array.as_list::<i64>().values(), |row| {
            span(array.as_list::<i64>(), row)
        }),
        DataType::ListView(_) => out.list_views(array.as_list_view::<i32>()),
        DataType::LargeListView(_) => out.list_views(array.as_list_view::<i64>()),
        &DataType::FixedSizeList(_, size) => {
            out.lists(array.as_fixed_size_list().values(), |row| {
                row * size as usize..(row + 1) * size as usize
            });
        }
        _ => out.each(|_| Cell::Missing),
    }
}

struct CellDecoder<'a, 'b> {
    array: &'a dyn Array,
    rows: Range<usize>,
    cells: &'b mut Vec<Cell<'a>>,
}

impl<'a> CellDecoder<'a, '_> {
    fn each(&mut self, cell: impl Fn(usize) -> Cell<'a>) {
        let nulls = self.array.nulls();
        let cell = |row| {
            if nulls.is_some_and(|nulls| nulls.is_null(row)) {
                Cell::Missing
            } else {
                cell(row)
            }
        };
        self.cells.extend(self.rows.clone().map(cell));
    }

    fn numbers<Type: ArrowPrimitiveType>(&mut self, cell: impl Fn(Type::Native) -> Cell<'a>) {
        let numbers = self.array.as_primitive::<Type>().values();
        self.each(|row| cell(numbers[row]));
    }

    fn integers<Type: ArrowPrimitiveType<Native: TryInto<i64> + fmt::Display>>(&mut self) {
        self.numbers::<Type>(|number| {
            number
                .try_into()
                .map_or_else(|_| Cell::Written(number.to_string()), Cell::Integer)
        });
    }

    fn decimals<Type: types::DecimalType>(&mut self) {
        let decimals = self.array.as_primitive::<Type>();
        self.each(|row| Cell::Written(decimals.value_as_string(row)));
    }

    fn texts(&mut self, texts: impl arrow_array::ArrayAccessor<Item = &'a str>) {
        self.each(|row| Cell::Text(texts.value(row)));
    }

    /// Arrow holds a time with a zone in UTC, and one without as if it were in UTC.
    fn times<Type: ArrowPrimitiveType<Native = i64>>(&mut self, nanoseconds: i128, has_zone: bool) {
        self.numbers::<Type>(|ticks| {
            let exact = i128::from(ticks) * nanoseconds;
            let written = |_| Cell::Written(time_text(exact, has_zone));
            exact
                .try_into()
                .map_or_else(written, |exact| Cell::Time(exact, has_zone))
        });
    }

    /// Times of day, and lengths of time.
    fn spans<Type: ArrowPrimitiveType<Native: Into<i128>>>(&mut self, nanoseconds: i128) {
        self.numbers::<Type>(|ticks| Cell::Written(time_of_day(ticks.into() * nanoseconds)));
    }

    /// Months and days have no fixed length, so such a value can only be a name.
    fn intervals<Type: ArrowPrimitiveType>(&mut self) {
        self.numbers::<Type>(|interval| Cell::Written(format!("{interval:?}")));
    }

    fn runs<Type: types::RunEndIndexType>(&mut self) {
        let runs = self.array.as_run::<Type>();
        for row in self.rows.clone() {
            let run = runs.get_physical_index(row);
            decode(runs.values(), run..run + 1, self.cells);
        }
    }

    fn union(&mut self) {
        let union = self.array.as_union();
        for row in self.rows.clone() {
            let offset = union.value_offset(row);
            decode(
                union.child(union.type_id(row)),
                offset..offset + 1,
                self.cells,
            );
        }
    }

    fn dictionary(&mut self) {
        let dictionary = self.array.as_any_dictionary();
        let mut keys = Vec::new();
        decode(dictionary.keys(), self.rows.clone(), &mut keys);
        for key in keys {
            match key {
                Cell::Integer(key) => decode(
                    dictionary.values(),
                    key as usize..key as usize + 1,
                    self.cells,
                ),
                _ => self.cells.push(Cell::Missing),
            }
        }
    }

    fn list_views<Offset: arrow_array::OffsetSizeTrait>(
        &mut self,
        lists: &'a arrow_array::GenericListViewArray<Offset>,
    ) {
        self.lists(lists.values(), |row| {
            let start = lists.value_offset(row).as_usize();
            start..start + lists.value_size(row).as_usize()
        });
    }

    fn lists(&mut self, items: &'a ArrayRef, span: impl Fn(usize) -> Range<usize>) {
        self.each(|row| {
            let mut list = Vec::new();
            decode(items, span(row), &mut list);
            Cell::List(list)
        });
    }
}

fn span<Offset: arrow_array::OffsetSizeTrait>(
    lists: &arrow_array::GenericListArray<Offset>,
    row: usize,
) -> Range<usize> {
    lists.value_offsets()[row].as_usize()..lists.value_offsets()[row + 1].as_usize()
}

/// Old writers store text as bytes. Anything else is known by its hexadecimal digits.
fn bytes(bytes: &[u8]) -> Cell<'_> {
    let is_binary = |letter: char| letter.is_control() && !letter.is_whitespace();
    match str::from_utf8(bytes) {
        Ok(text) if !text.contains(is_binary) => Cell::Text(text),
        _ => padded_bytes(bytes),
    }
}

/// Text that zeros or spaces pad to a fixed size. Bytes that a name would lose, such as a space at its start, make it
/// binary, since two keys that differ only in those must stay apart.
fn padded_bytes(bytes: &[u8]) -> Cell<'_> {
    if let Ok(padded) = str::from_utf8(bytes) {
        let padding = if padded.ends_with(' ') { ' ' } else { '\0' };
        let text = padded.trim_end_matches(padding);
        let is_zero = text.is_empty() && padding == '\0';
        if text == text.trim() && !text.contains(char::is_control) && !is_zero {
            return Cell::Text(text);
        }
    }
    Cell::Written(hexadecimal(bytes))
}

/// Sixteen bytes as a UUID, unless they are all printable.
fn uuid(bytes: &[u8]) -> Cell<'_> {
    if bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) {
        return padded_bytes(bytes);
    }
    Cell::Written(
        [0..4, 4..6, 6..8, 8..10, 10..16]
            .map(|part| hexadecimal(&bytes[part]))
            .join("-"),
    )
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The text of a time since 1970. One beyond the calendar, as DuckDB's `infinity` is, becomes the calendar's end.
fn time_text(nanoseconds: i128, is_utc: bool) -> String {
    let end = if nanoseconds < 0 {
        "0001-01-01T00:00:00"
    } else {
        "9999-12-31T23:59:59"
    };
    seconds_text(nanoseconds, is_utc)
        .unwrap_or_else(|| format!("{end}{}", if is_utc { "Z" } else { "" }))
}

fn date<'a>(seconds: i64) -> Cell<'a> {
    Cell::Written(
        time_text(i128::from(seconds) * 1_000_000_000, false)
            .split('T')
            .take(1)
            .collect(),
    )
}
