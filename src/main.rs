//! The `lagproof` command.

mod commands;
mod failure;
mod output;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use failure::Status;

fn main() -> ExitCode {
    let status = commands::Cli::parse().run().unwrap_or_else(|failure| failure.report());
    ExitCode::from(match status {
        Status::Done => 0,
        Status::NotAsExpected => 1,
        Status::Unusable => 2,
    })
}
