//! One column of a data frame, and the ways to get it from Python.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use arrow_array::builder::{LargeListBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;

use arrow_array::{
    Array, ArrayRef, BooleanArray, Decimal128Array, Float64Array, GenericStringArray, Int64Array,
    LargeStringArray, OffsetSizeTrait,
};

use hyperdense_io::internal::{self, Cell, batches};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyFloat, PyString};

use super::stream;

/// Arrays of one type, end to end.
#[pyclass(frozen, module = "hyperdense._native", name = "Column")]
pub(crate) struct ChunkedColumn(pub(super) internal::Column);

#[pymethods]
impl ChunkedColumn {
    /// The named columns of what `__arrow_c_stream__` returned. Each must be [validated](Self::validate) before use.
    #[staticmethod]
    fn of_stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<Vec<(String, Self)>> {
        let columns = stream::columns(capsule)?;
        Ok(columns
            .into_iter()
            .map(|(name, column)| (name, Self(column)))
            .collect())
    }

    /// Checks what the caller's arrays merely claim: that offsets and keys are in range, and that text is UTF-8.
    fn validate(&self, py: Python<'_>) -> PyResult<()> {
        let chunks = &self.0.chunks;
        let outcome = py.detach(|| {
            chunks
                .iter()
                .try_for_each(|chunk| chunk.to_data().validate_full())
        });
        outcome.map_err(|error| PyValueError::new_err(error.to_string().replace("UTF8", "UTF-8")))
    }

    /// A name or `None` for each row.
    #[staticmethod]
    fn of_names(names: Vec<Option<String>>) -> Self {
        Self::of(LargeStringArray::from(names))
    }

    /// Decimals in steps of their last place.
    #[staticmethod]
    fn of_decimals(units: Vec<Option<i128>>, places: i8) -> PyResult<Self> {
        let decimals = Decimal128Array::from(units).with_precision_and_scale(38, places);
        decimals
            .map(Self::of)
            .map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn __len__(&self) -> usize {
        self.0.rows()
    }

    /// The text of each value, as it would stand in a CSV file.
    fn texts(&self) -> Vec<String> {
        self.0
            .cells(0..self.0.rows())
            .iter()
            .map(Cell::to_string)
            .collect()
    }

    /// The bytes of a NumPy array of `int64`, `float64` or `bool`.
    #[staticmethod]
    fn of_numbers(dtype: &str, bytes: &[u8]) -> PyResult<Self> {
        let words = bytes.as_chunks().0.iter().copied();
        match dtype {
            "int64" => Ok(Self::of(Int64Array::from_iter_values(
                words.map(i64::from_ne_bytes),
            ))),
            "float64" => Ok(Self::of(Float64Array::from_iter_values(
                words.map(f64::from_ne_bytes),
            ))),
            "bool" => Ok(Self::of(BooleanArray::from_iter(
                bytes.iter().map(|&byte| Some(byte != 0)),
            ))),
            _ => Err(PyTypeError::new_err(format!(
                "cannot read an array of {dtype}"
            ))),
        }
    }

    /// A NumPy array of strings, with `None` or NaN where one is missing. It is `None` if it holds anything else.
    ///
    /// The array is read in place, since a list of it would touch every string twice more to count references.
    #[staticmethod]
    fn of_texts(array: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let buffer = PyUntypedBuffer::get(array)?;
        if buffer.format() != c"O" || buffer.dimensions() != 1 || !buffer.is_c_contiguous() {
            return Err(PyTypeError::new_err(
                "expected a contiguous array of objects",
            ));
        }
        let objects = buffer.buf_ptr().cast::<*mut ffi::PyObject>();
        let rows = buffer.item_count();
        let mut texts = LargeStringBuilder::with_capacity(rows, 8 * rows);
        for row in 0..rows {
            // SAFETY: a buffer of format "O" holds a reference or null in each of its rows. It keeps the array
            // alive, and no Python code can replace an item while this function holds the GIL.
            let value =
                unsafe { Borrowed::from_ptr_or_opt(array.py(), objects.add(row).read_unaligned()) };
            let Some(value) = value.filter(|value| !value.is_none()) else {
                texts.append_null();
                continue;
            };
            if let Ok(text) = value.cast_exact::<PyString>() {
                texts.append_value(text.to_str()?);
            } else if value
                .cast::<PyFloat>()
                .is_ok_and(|number| number.value().is_nan())
            {
                texts.append_null();
            } else {
                return Ok(None);
            }
        }
        Ok(Some(Self::of(texts.finish())))
    }

    /// A list of names for each row.
    #[staticmethod]
    fn of_lists(values: Vec<Option<Vec<Option<String>>>>) -> Self {
        let mut lists = LargeListBuilder::new(LargeStringBuilder::new());
        lists.extend(values);
        Self::of(lists.finish())
    }

    /// The Python type of the values, or of the items of lists. `None` is one that cannot be read.
    #[getter]
    fn kind(&self) -> Option<&'static str> {
        self.0.kind()
    }

    /// The first row, from 0, that is null, NaN or blank, or that has such an item.
    fn first_missing(&self) -> Option<usize> {
        let is_complete = |chunk: &ArrayRef| {
            chunk.null_count() == 0 && (self.0.data_type.is_integer() || are_names(chunk))
        };
        if self.0.chunks.iter().all(is_complete) {
            return None;
        }
        let within = |rows: Range<usize>| {
            Some(rows.start + self.0.cells(rows).iter().position(Cell::is_missing)?)
        };
        batches(0..self.0.rows()).find_map(within)
    }

    /// The distinct texts of the values, in order, less strings that are sure to be their own names.
    fn spellings(&self) -> Vec<String> {
        if self.0.chunks.iter().all(are_names) {
            return Vec::new();
        }
        let mut seen = HashSet::new();
        let mut spellings = Vec::new();
        for rows in batches(0..self.0.rows()) {
            for item in self.0.cells(rows).iter().flat_map(Cell::items) {
                if !item.is_missing()
                    && !matches!(item, Cell::Text(text) if is_name(text.as_bytes()))
                {
                    let text = item.to_string();
                    if seen.insert(text.clone()) {
                        spellings.push(text);
                    }
                }
            }
        }
        spellings
    }
}

impl ChunkedColumn {
    fn of(array: impl Array + 'static) -> Self {
        Self(internal::Column {
            data_type: array.data_type().clone(),
            chunks: vec![Arc::new(array)],
        })
    }
}

/// Whether text is sure to be its own name: it is printable ASCII, and neither empty nor padded.
fn is_name(text: &[u8]) -> bool {
    is_unpadded(text) && is_printable(text)
}

/// Whether an array is of strings that are all names. This is several times faster than decoding it.
fn are_names(array: &ArrayRef) -> bool {
    fn all<Offset: OffsetSizeTrait>(texts: &GenericStringArray<Offset>) -> bool {
        let offsets = texts.value_offsets();
        let bytes = texts.value_data();
        let between =
            |first: usize, last: usize| &bytes[offsets[first].as_usize()..offsets[last].as_usize()];
        is_printable(between(0, texts.len()))
            && (0..texts.len()).all(|row| is_unpadded(between(row, row + 1)))
    }
    array.as_string_opt::<i32>().is_some_and(all) || array.as_string_opt::<i64>().is_some_and(all)
}

fn is_unpadded(text: &[u8]) -> bool {
    [text.first(), text.last()]
        .iter()
        .all(|end| end.is_some_and(|&byte| byte != b' '))
}

fn is_printable(text: &[u8]) -> bool {
    // Without an early exit the loop becomes vector instructions.
    text.iter()
        .fold(true, |so_far, byte| so_far & matches!(byte, b' '..=b'~'))
}
