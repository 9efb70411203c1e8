//! The files of gene sets, whose extension says how they are laid out. Both kinds are separated by tabs.

/// A kind of file in which each set has a name, a description and then its items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GeneSetFile {
    /// Each row is a set, and there is no header.
    Gmt,
    /// Each column is a set, so the names are the header.
    Gmx,
}

impl GeneSetFile {
    /// The kind that an extension in lower case names.
    pub(crate) fn of(extension: &str) -> Option<Self> {
        match extension {
            "gmt" => Some(Self::Gmt),
            "gmx" => Some(Self::Gmx),
            _ => None,
        }
    }
}
