//! The `clusterflow` command. Each subcommand is a thin shell over a library call.

mod allocator;
mod arguments;
mod check;
mod child;
mod commands;
mod delivery;
mod ending;
mod failure;
mod form;
mod growth;
mod input;
mod output;
mod points;
mod posing;
mod signals;
mod solve;
mod supervisor;
mod test;

use std::process::ExitCode;

use arguments::Command;
use clap::Parser;

fn main() -> ExitCode {
    let command = Command::parse();
    supervisor::start();
    let result = match command {
        Command::Solve(arguments) => match &arguments.between.points {
            Some(targets) => points::solve(&arguments, targets),
            None => solve::solve(&arguments),
        },
        Command::Check(arguments) => check::check(&arguments),
        Command::Test(arguments) => test::test(&arguments),
        Command::Compare(arguments) => commands::compare(&arguments),
        Command::Generate(arguments) => commands::generate(&arguments),
        Command::Draw(arguments) => commands::draw(&arguments),
        Command::Completions { shell } => commands::completions(shell),
    };
    supervisor::lift_limit();
    let exit = result.unwrap_or_else(|failure| {
        failure::tell("error", &failure.message);
        failure.exit
    });
    ExitCode::from(exit as u8)
}
