//! Checks certificates by arithmetic alone.
