//! Opens an Excel or OpenDocument workbook, and chooses its sheet.

use std::io::Cursor;

use calamine::{Reader, SheetVisible};
use foldhash::HashMap;

use super::archive::ArchiveSurvey;
use super::guard::guarded;
use super::markup::{self, Markup};
use super::sheet::{KIND, Sheet, Workbook};
use crate::cells::Stored;
use crate::limits::check_packing;
use crate::message::{ReadError, Result, quoted, set};
use crate::text::{fold_case, unknown_name};

const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
const PROTECTED: &str =
    "the workbook is protected by a password; open it, and save a copy without one";

pub(crate) fn is_workbook(magic: &[u8]) -> bool {
    magic.starts_with(ZIP_MAGIC) || magic.starts_with(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")
}

/// Opens the sheet that is asked for, or else the only one that holds a table.
pub(crate) fn open_workbook(mut bytes: Vec<u8>, wanted: Option<&str>) -> Result<Stored> {
    let packed_bytes = bytes.len() as u64;
    let mut markups = HashMap::default();
    if bytes.starts_with(ZIP_MAGIC) {
        let survey = ArchiveSurvey::new(&bytes).map_err(ReadError::new)?;
        // If the XML is damaged or encrypted, the reader of cells says so in a moment.
        markups = guarded(KIND, || markup::read(&bytes, &survey)).unwrap_or_default();
        let text_bytes = markups
            .values()
            .map(|markup| markup.text_bytes)
            .fold(0, u64::saturating_add);
        check_packing(packed_bytes, text_bytes).map_err(ReadError::new)?;
        bytes = survey.mend(bytes).map_err(ReadError::new)?;
    }
    let mut book = Book {
        workbook: open(&bytes)?,
        markups,
    };
    let mut sheet = book.choose_sheet(wanted)?;
    check_packing(packed_bytes, sheet.text_bytes()).map_err(ReadError::new)?;
    let storage = format!("sheet {}", quoted(&sheet.name));
    let notes = std::mem::take(&mut sheet.notes);
    Ok(Stored {
        notes,
        ..Stored::new(sheet, storage)
    })
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>> {
    // A protected workbook is a compound file with a stream of this name, in UTF-16.
    let encrypted: Vec<u8> = "EncryptedPackage"
        .bytes()
        .flat_map(|letter| [letter, 0])
        .collect();
    if !bytes.starts_with(ZIP_MAGIC) && memchr::memmem::find(bytes, &encrypted).is_some() {
        return Err(ReadError::new(PROTECTED));
    }
    let is_protected = || {
        matches!(
            calamine::Xls::new(Cursor::new(bytes)),
            Err(calamine::XlsError::Password)
        ) || matches!(
            calamine::Ods::new(Cursor::new(bytes)),
            Err(calamine::OdsError::Password)
        )
    };
    let opened = guarded(KIND, || {
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
    });
    opened.map_err(
        |cause| match guarded(KIND, || Ok::<_, String>(is_protected())) {
            Ok(true) => ReadError::new(PROTECTED),
            _ => ReadError::new(cause),
        },
    )
}

/// An open workbook, with the markup of its sheets.
struct Book<'a> {
    workbook: Workbook<'a>,
    markups: HashMap<String, Markup>,
}

impl Book<'_> {
    fn choose_sheet(&mut self, wanted: Option<&str>) -> Result<Sheet> {
        let names = self.workbook.sheet_names();
        match wanted {
            Some(wanted) => {
                let by_name = names
                    .iter()
                    .find(|name| fold_case(name.trim()) == fold_case(wanted));
                let number = wanted.parse::<usize>().ok();
                let by_number = number.and_then(|number| names.get(number.checked_sub(1)?));
                let found = by_name.or(by_number);
                let name = found
                    .ok_or_else(|| ReadError::new(unknown_name("sheet", wanted, names.iter())))?;
                self.read(name)
            }
            None if is_our_workbook(&names) => self.read_list(&names),
            None => self.read_sole_table(),
        }
    }

    fn read(&mut self, name: &str) -> Result<Sheet> {
        let markup = self.markups.remove(name).unwrap_or_default();
        guarded(KIND, || {
            Sheet::read(&mut self.workbook, name.to_owned(), markup)
        })
        .map_err(ReadError::new)
    }

    fn read_sole_table(&mut self) -> Result<Sheet> {
        let mut sheets = Vec::new();
        for sheet in self.workbook.sheets_metadata().to_owned() {
            if sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
            {
                sheets.push(self.read(&sheet.name)?);
            }
        }
        // A sheet of notes has one column or one row, and an unused one has none.
        let rank = |sheet: &Sheet| (sheet.height().min(2), sheet.width().min(2));
        let best = sheets.iter().map(rank).max();
        sheets.retain(|sheet| Some(rank(sheet)) == best);
        if sheets.len() > 1 && best > Some((0, 0)) {
            let mut error = ReadError::new("several sheets hold a table");
            for sheet in &sheets {
                let size = format!("it has {} rows, {} columns", sheet.height(), sheet.width());
                error = error.remedy([set("sheet", &sheet.name)], size);
            }
            return Err(error);
        }
        sheets
            .into_iter()
            .next()
            .ok_or_else(|| ReadError::new("the workbook has no sheet of cells"))
    }

    /// The table of a result. One that is too long for a sheet goes on in `List 2` and so on.
    fn read_list(&mut self, names: &[String]) -> Result<Sheet> {
        let mut list = self.read("List")?;
        for name in (2..)
            .map(|number| format!("List {number}"))
            .take_while(|name| names.contains(name))
        {
            list.continue_with(self.read(&name)?);
        }
        Ok(list)
    }
}

/// Whether these are the sheets of a result that we wrote.
fn is_our_workbook(names: &[String]) -> bool {
    names.first().is_some_and(|first| first == "List") && names.iter().any(|name| name == "Summary")
}
