//! The command line and the files that ship with it, tried as a user would.

mod check;
mod figures;
mod folder;
mod orbit;
mod report;
mod shipped;
mod solutions;
mod suite;
mod support;
