//! The `clusterflow` command. Each subcommand is a thin shell over a library call.

mod arguments;
mod commands;
mod failure;
mod files;
mod progress;

use std::io::Write;
use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Solve(arguments) => commands::solve(&arguments),
        Command::Check(arguments) => commands::check(&arguments),
        Command::Compare(arguments) => commands::compare(&arguments),
        Command::Generate(arguments) => commands::generate(&arguments),
        Command::Draw(arguments) => commands::draw(&arguments),
        Command::Completions { shell } => commands::completions(shell),
    };
    let exit = result.unwrap_or_else(|failure| {
        tell("error", &failure.message);
        failure.exit
    });
    ExitCode::from(exit as u8)
}

/// Writes to standard error. If that is closed there is nobody to tell, which is no reason to panic.
fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
