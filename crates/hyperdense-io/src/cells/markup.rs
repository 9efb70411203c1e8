//! What the XML of a workbook says beside the values of its cells, and the reader of cells does not tell.

use std::error::Error;
use std::io::{BufReader, Cursor};
use std::ops::Range;

use calamine::Dimensions;
use foldhash::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::archive::{Archive, ArchiveSurvey};

type XmlResult<T> = Result<T, Box<dyn Error>>;

/// The markup of one sheet. Rows and columns count from 0.
#[derive(Default)]
pub(super) struct Markup {
    /// The runs of rows that a filter or the user has hidden, in rising order.
    pub(super) hidden: Vec<Range<u32>>,
    /// The merged cells of an OpenDocument sheet.
    pub(super) merged: Vec<Dimensions>,
    /// How many bytes of text an OpenDocument sheet has once its repeated rows and cells are written out.
    pub(super) text_bytes: u64,
}

/// The markup of the sheets that have any, by their names.
pub(super) fn read(bytes: &[u8], survey: &ArchiveSurvey) -> XmlResult<HashMap<String, Markup>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    if archive.index_for_name("content.xml").is_some() {
        return of_open_document(&mut archive);
    }
    let mut sheets = HashMap::default();
    if survey.hiding.is_empty() || archive.index_for_name("xl/workbook.xml").is_none() {
        return Ok(sheets);
    }
    for (name, part) in excel_parts(&mut archive)? {
        if survey.hiding.contains(&part) {
            sheets.insert(name, of_excel_sheet(&mut archive, &part)?);
        }
    }
    Ok(sheets)
}

/// The name of each sheet, with that of its part of the archive.
fn excel_parts(archive: &mut Archive<'_>) -> XmlResult<Vec<(String, String)>> {
    let mut targets = HashMap::default();
    each_event(archive, "xl/_rels/workbook.xml.rels", |event| {
        if let Event::Start(element) = event
            && let Some(id) = attribute(&element, "Id")
            && let Some(target) = attribute(&element, "Target")
        {
            let part = match target.strip_prefix('/') {
                Some(absolute) => absolute.to_owned(),
                None => format!("xl/{target}"),
            };
            targets.insert(id, part);
        }
    })?;
    let mut parts = Vec::new();
    each_event(archive, "xl/workbook.xml", |event| {
        if let Event::Start(element) = event
            && element.local_name().as_ref() == "sheet"
            && let Some(name) = attribute(&element, "name")
            && let Some(part) = attribute(&element, "id").and_then(|id| targets.remove(&id))
        {
            parts.push((name, part));
        }
    })?;
    Ok(parts)
}

fn of_excel_sheet(archive: &mut Archive<'_>, part: &str) -> XmlResult<Markup> {
    let mut markup = Markup::default();
    // Excel counts from 1, and a row without a number follows the one before it.
    let mut number: u32 = 0;
    each_event(archive, part, |event| {
        if let Event::Start(element) = event
            && element.local_name().as_ref() == "row"
        {
            number = count(&element, "r").unwrap_or(number.saturating_add(1));
            if matches!(attribute(&element, "hidden").as_deref(), Some("1" | "true")) {
                markup.hidden.push(number.saturating_sub(1)..number);
            }
        }
    })?;
    markup
        .hidden
        .sort_unstable_by_key(|run| (run.start, run.end));
    Ok(markup)
}

/// Where a walk through an OpenDocument table stands.
#[derive(Default)]
struct TableWalk {
    row: u32,
    next_row: u32,
    next_column: u32,
    /// How many cells the current one stands for.
    copies: u64,
}

fn of_open_document(archive: &mut Archive<'_>) -> XmlResult<HashMap<String, Markup>> {
    let mut sheets: Vec<(String, Markup)> = Vec::new();
    let mut walk = TableWalk::default();
    each_event(archive, "content.xml", |event| {
        match (event, sheets.last_mut()) {
            (Event::Start(element), _) if element.local_name().as_ref() == "table" => {
                sheets.push((
                    attribute(&element, "name").unwrap_or_default(),
                    Markup::default(),
                ));
                walk = TableWalk::default();
            }
            (Event::Start(element), Some((_, markup))) => walk.enter(&element, markup),
            (Event::Text(text), Some((_, markup))) => walk.add_text(text.trim().len(), markup),
            _ => {}
        }
    })?;
    Ok(sheets.into_iter().collect())
}

impl TableWalk {
    fn enter(&mut self, element: &BytesStart<'_>, markup: &mut Markup) {
        match element.local_name().as_ref() {
            "table-row" => {
                self.row = self.next_row;
                self.next_row = self
                    .row
                    .saturating_add(count(element, "number-rows-repeated").unwrap_or(1));
                self.next_column = 0;
                if matches!(
                    attribute(element, "visibility").as_deref(),
                    Some("filter" | "collapse")
                ) {
                    markup.hidden.push(self.row..self.next_row);
                }
            }
            "table-cell" | "covered-table-cell" => {
                let column = self.next_column;
                let repeats = count(element, "number-columns-repeated").unwrap_or(1);
                self.next_column = column.saturating_add(repeats);
                self.copies = u64::from(repeats) * u64::from(self.next_row - self.row);
                if let Some(rows @ 2..) = count(element, "number-rows-spanned") {
                    let last_row = self.row.saturating_add(rows - 1);
                    markup
                        .merged
                        .push(Dimensions::new((self.row, column), (last_row, column)));
                }
                if let Some(value) = attribute(element, "string-value") {
                    self.add_text(value.len(), markup);
                }
            }
            _ => {}
        }
    }

    fn add_text(&self, bytes: usize, markup: &mut Markup) {
        markup.text_bytes = markup
            .text_bytes
            .saturating_add(self.copies.saturating_mul(bytes as u64));
    }
}

/// Visits the events of one part. An empty element comes as a start and an end.
fn each_event(
    archive: &mut Archive<'_>,
    part: &str,
    mut visit: impl FnMut(Event<'_>),
) -> XmlResult<()> {
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name(part)?));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Eof => return Ok(()),
            event => visit(event),
        }
        buffer.clear();
    }
}

/// An attribute by its name without the prefix, which each writer chooses for itself.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(|attribute| attribute.ok())
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(
        found
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()?
            .into_owned(),
    )
}

fn count(element: &BytesStart<'_>, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok()
}
