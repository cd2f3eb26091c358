//! The command line and the files that ship with it, tried as a user would.

mod shipped;
mod solutions;
mod support;
