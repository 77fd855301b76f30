//! End-to-end tests through the real opt, clang and command.
