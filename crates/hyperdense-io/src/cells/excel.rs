//! Opens an Excel or OpenDocument workbook, and chooses its sheet.

use std::io::{self, Cursor, Read};

use calamine::{Reader, SheetVisible};

use super::guard::guarded;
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
pub(crate) fn open_workbook(bytes: Vec<u8>, wanted: Option<&str>) -> Result<Stored> {
    if bytes.starts_with(ZIP_MAGIC) {
        check_archive(&bytes).map_err(ReadError::new)?;
    }
    // A protected workbook is a compound file with a stream of this name, in UTF-16.
    let encrypted: Vec<u8> = "EncryptedPackage"
        .bytes()
        .flat_map(|letter| [letter, 0])
        .collect();
    let is_protected = || {
        matches!(
            calamine::Xls::new(Cursor::new(&bytes[..])),
            Err(calamine::XlsError::Password)
        ) || matches!(
            calamine::Ods::new(Cursor::new(&bytes[..])),
            Err(calamine::OdsError::Password)
        )
    };
    if !bytes.starts_with(ZIP_MAGIC) && memchr::memmem::find(&bytes, &encrypted).is_some() {
        return Err(ReadError::new(PROTECTED));
    }
    let opened = guarded(KIND, || {
        calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..]))
    });
    let mut workbook =
        opened.map_err(
            |cause| match guarded(KIND, || Ok::<_, String>(is_protected())) {
                Ok(true) => ReadError::new(PROTECTED),
                _ => ReadError::new(cause),
            },
        )?;
    let names = workbook.sheet_names();
    if wanted.is_none() && is_result(&names) {
        return read_list(&mut workbook, names);
    }
    let candidates: Vec<String> = match wanted {
        Some(wanted) => {
            let by_name = names
                .iter()
                .find(|name| fold_case(name.trim()) == fold_case(wanted));
            let found =
                by_name.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
            vec![
                found
                    .ok_or_else(|| ReadError::new(unknown_name("sheet", wanted, names.iter())))?
                    .clone(),
            ]
        }
        None => {
            let is_data = |sheet: &&calamine::Sheet| {
                sheet.visible == SheetVisible::Visible
                    && sheet.typ == calamine::SheetType::WorkSheet
            };
            workbook
                .sheets_metadata()
                .iter()
                .filter(is_data)
                .map(|sheet| sheet.name.clone())
                .collect()
        }
    };
    let sheets = candidates
        .into_iter()
        .map(|name| guarded(KIND, || Sheet::read(&mut workbook, name)));
    let mut sheets = sheets
        .collect::<Result<Vec<_>, _>>()
        .map_err(ReadError::new)?;
    // A sheet of notes has one column or one row, and an unused one has none.
    let rank = |sheet: &Sheet| (sheet.height().min(2), sheet.width().min(2));
    let best = sheets.iter().map(rank).max();
    sheets.retain(|sheet| Some(rank(sheet)) == best);
    if sheets.len() > 1 && best > Some((0, 0)) {
        let choice = |error: ReadError, sheet: &Sheet| {
            error.remedy(
                [set("sheet", &sheet.name)],
                format!("it has {} rows, {} columns", sheet.height(), sheet.width()),
            )
        };
        return Err(sheets
            .iter()
            .fold(ReadError::new("several sheets hold a table"), choice));
    }
    let sheet = sheets
        .into_iter()
        .next()
        .ok_or_else(|| ReadError::new("the workbook has no sheet of cells"))?;
    let storage = format!("sheet {}", quoted(&sheet.name));
    let stale = sheet.stale_formula;
    let mut stored = Stored::new(sheet, storage);
    if let Some(row) = stale {
        let cause = "every formula has 0 or nothing for its stored value, as when no spreadsheet program has computed it; \
            open the workbook in one and save it";
        stored.notes.once(u64::from(row) + 1, cause);
    }
    Ok(stored)
}

/// Whether these are the sheets of a result that we wrote.
fn is_result(names: &[String]) -> bool {
    names.first().is_some_and(|first| first == "List") && names.iter().any(|name| name == "Summary")
}

/// The table of such a result. One that is too long for a sheet goes on in `List 2` and so on.
fn read_list(workbook: &mut Workbook<'_>, names: Vec<String>) -> Result<Stored> {
    let mut read =
        |name: String| guarded(KIND, || Sheet::read(workbook, name)).map_err(ReadError::new);
    let mut list = read("List".into())?;
    for name in (2..)
        .map(|number| format!("List {number}"))
        .take_while(|name| names.contains(name))
    {
        list.continue_with(read(name)?);
    }
    Ok(Stored::new(list, "sheet \"List\""))
}

/// Unpacks the archive once into nothing, since the sizes that it states may lie.
fn check_archive(bytes: &[u8]) -> Result<(), String> {
    let mut archive = guarded(KIND, || zip::ZipArchive::new(Cursor::new(bytes)))?;
    if ["[Content_Types].xml", "xl/workbook.xml", "content.xml"]
        .iter()
        .all(|part| archive.index_for_name(part).is_none())
    {
        return Err("this is a zip archive and no workbook; unpack it first".into());
    }
    let mut unpacked = 0;
    for position in 0..archive.len() {
        let mut part = archive
            .by_index(position)
            .map_err(|error| format!("the workbook is damaged: {error}"))?;
        while let count @ 1.. = guarded(KIND, || {
            io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink())
        })? {
            unpacked += count;
            check_packing(bytes.len() as u64, unpacked)?;
        }
    }
    Ok(())
}
