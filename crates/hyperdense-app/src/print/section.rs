//! A table of text with its title, which the summary and the report can both show.

pub(super) struct Section {
    pub(super) title: String,
    /// A sentence or two on how to read it.
    pub(super) hint: String,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}
