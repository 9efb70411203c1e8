//! The hyperdense command.
