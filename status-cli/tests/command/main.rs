//! The built command, run as a person or a script runs it.

mod checking;
mod comparing;
mod explaining;
mod exported_types;
mod exporting;
mod looking_up;
mod terminal;

use std::process::Command;

/// In the folder of the registries, with no terminal and no settings.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_http-status"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/registries"));
    ["COLUMNS", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"]
        .iter()
        .for_each(|name| _ = command.env_remove(name));
    command
}

/// Standard output and then standard error, once the exit status has been seen to be this.
#[track_caller]
fn output(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

#[track_caller]
fn run(arguments: &[&str], status: i32) -> String {
    output(&mut command(arguments), status)
}
