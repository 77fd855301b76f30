//! Result types and their renderings.
