//! `http-status`: look up status codes and headers, explain responses, and check, export and compare registries.

mod arguments;
mod diff;
mod explain;
mod export;
mod load;
mod lookup;
mod model_json;
mod outcome;
mod screen;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use outcome::{CommandFailure, Outcome};

fn main() -> ExitCode {
    run(Arguments::parse()).map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn run(Arguments { command, query, options }: Arguments) -> Outcome {
    match command {
        None if query.is_empty() => {
            Err(CommandFailure::usage("name a code, as in `http-status 404`; `--help` has more"))
        }
        None => lookup::codes(&query, &options),
        Some(Command::Search { words, options: own }) => lookup::search(&words.join(" "), &options.and(own)),
        Some(Command::Header { name, options: own }) => lookup::header(&name, &options.and(own)),
        Some(Command::Explain { file, options: own }) => explain::run(file.as_deref(), &options.and(own)),
        Some(_) if options != Default::default() => Err(CommandFailure::usage(
            "`--verbose`, `--json` and `--registry` are only for looking things up and for `explain`",
        )),
        Some(Command::Check { files }) => load::check(&files),
        Some(Command::Export { file, format, output }) => export::run(&file, format, output.as_deref()),
        Some(Command::Diff { old, new }) => diff::run(&old, &new),
        Some(Command::Schema) => outcome::print_data(status_registry::file_schema().as_bytes()),
        Some(Command::Completions { shell }) => {
            // Given standard output, clap_complete would panic when the pipe is closed.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "http-status", &mut script);
            outcome::print_data(&script)
        }
    }
}
