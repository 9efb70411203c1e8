//! Structs, lists of structs and maps as flat columns, named by their dotted paths.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::{
    Array, ArrayRef, FixedSizeListArray, GenericListArray, ListArray, OffsetSizeTrait, StructArray,
    make_array,
};
use arrow_buffer::NullBuffer;
use arrow_schema::{DataType, Field, Fields};

use super::Column;

/// A column of plain values, or of lists of them, within a field of a table.
pub(super) struct Leaf {
    pub(super) name: String,
    pub(super) field: usize,
    /// The child that is taken of each struct on the way.
    path: Vec<usize>,
}

pub(super) fn leaves(fields: &Fields) -> Vec<Leaf> {
    fn enter(leaf: Leaf, data_type: &DataType, found: &mut Vec<Leaf>) {
        match data_type {
            DataType::Struct(children) => {
                for (position, child) in children.iter().enumerate() {
                    let inner = Leaf {
                        name: format!("{}.{}", leaf.name, child.name()),
                        field: leaf.field,
                        path: [&leaf.path[..], &[position]].concat(),
                    };
                    enter(inner, child.data_type(), found);
                }
            }
            DataType::List(item)
            | DataType::LargeList(item)
            | DataType::FixedSizeList(item, _)
            | DataType::Map(item, _) => enter(leaf, item.data_type(), found),
            _ => found.push(leaf),
        }
    }
    let mut found = Vec::new();
    for (position, field) in fields.iter().enumerate() {
        let root = Leaf {
            name: field.name().clone(),
            field: position,
            path: Vec::new(),
        };
        enter(root, field.data_type(), &mut found);
    }
    found
}

impl Leaf {
    /// The leaf's column, given the arrays of its field.
    pub(super) fn column<'a>(&self, arrays: impl Iterator<Item = &'a ArrayRef>) -> Column {
        let chunks: Vec<ArrayRef> = arrays.map(|array| extract(array, &self.path)).collect();
        Column {
            data_type: chunks
                .first()
                .map_or(DataType::Null, |chunk| chunk.data_type().clone()),
            chunks,
        }
    }
}

fn extract(array: &ArrayRef, path: &[usize]) -> ArrayRef {
    fn within<Offset: OffsetSizeTrait>(
        lists: &GenericListArray<Offset>,
        path: &[usize],
    ) -> ArrayRef {
        let items = extract(lists.values(), path);
        Arc::new(GenericListArray::new(
            item(&items),
            lists.offsets().clone(),
            items,
            lists.nulls().cloned(),
        ))
    }
    let Some((&child, rest)) = path.split_first() else {
        return Arc::clone(array);
    };
    match array.data_type() {
        DataType::Struct(_) => extract(&child_of(array.as_struct(), child), rest),
        DataType::List(_) => within(array.as_list::<i32>(), path),
        DataType::LargeList(_) => within(array.as_list::<i64>(), path),
        &DataType::FixedSizeList(_, size) => {
            let lists = array.as_fixed_size_list();
            let items = extract(lists.values(), path);
            Arc::new(FixedSizeListArray::new(
                item(&items),
                size,
                items,
                lists.nulls().cloned(),
            ))
        }
        DataType::Map(..) => {
            let maps = array.as_map();
            let items = extract(maps.entries().column(child), rest);
            Arc::new(ListArray::new(
                item(&items),
                maps.offsets().clone(),
                items,
                maps.nulls().cloned(),
            ))
        }
        _ => Arc::clone(array),
    }
}

/// A child that is null wherever its struct is. Arrow leaves open what the child itself holds in those rows.
fn child_of(structs: &StructArray, child: usize) -> ArrayRef {
    let column = structs.column(child);
    if structs.null_count() == 0 {
        return Arc::clone(column);
    }
    let nulls = NullBuffer::union(structs.nulls(), column.nulls());
    // A few types, such as that of nothing but nulls, take no mask.
    match column.to_data().into_builder().nulls(nulls).build() {
        Ok(masked) => make_array(masked),
        Err(_) => Arc::clone(column),
    }
}

fn item(items: &ArrayRef) -> Arc<Field> {
    Arc::new(Field::new_list_field(items.data_type().clone(), true))
}
