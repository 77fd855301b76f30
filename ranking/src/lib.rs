//! Ranking functions for linear-constraint loops.
