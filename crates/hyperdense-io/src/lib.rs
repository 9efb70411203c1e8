//! Reads and writes the files that hyperdense solves.
