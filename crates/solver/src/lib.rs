//! An adaptive solver for delay differential equations.
