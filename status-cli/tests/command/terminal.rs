//! Colour, pipes, help and completions.

use crate::{command, output, run};

#[test]
fn colour_follows_the_environment() {
    for (arguments, status) in [(&["404"][..], 0), (&["check", "mistakes.toml"], 1)] {
        assert!(!run(arguments, status).contains('\u{1b}'));
        assert!(output(command(arguments).env("CLICOLOR_FORCE", "1"), status).contains('\u{1b}'));
        assert!(
            !output(command(arguments).env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"), status)
                .contains('\u{1b}')
        );
    }
}

#[test]
fn a_registry_cannot_send_escape_sequences_to_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.toml");
    let entry =
        "[[error]]\nname = 'Loud'\nstatus = 400\ntitle = \"\\u001b[2J\"\ndescription = \"\\u001b[2J\"\n";
    for (text, status) in [(entry.to_owned(), 0), (format!("{entry}\u{1b}[2J"), 1)] {
        std::fs::write(&file, text).unwrap();
        let text = output(command(&["-v", "loud", "-r"]).arg(&file).env("CLICOLOR_FORCE", "1"), status);
        assert!(text.contains("[2J") && !text.contains("\u{1b}[2J"), "{text:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for arguments in [
        &["-v", "xxx"][..],
        &["--json", "4xx"],
        &["export", "tricky.toml", "-f", "json"],
        &["completions", "zsh"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(output(command(arguments).stdout(writer), 0), "");
    }
}

#[test]
fn wrong_use_exits_with_2() {
    let calls: [&[&str]; 7] = [
        &[],
        &["--json"],
        &["--nonsense"],
        &["99"],
        &["check"],
        &["export", "tricky.toml"],
        &["--json", "check", "tricky.toml"],
    ];
    calls.into_iter().for_each(|arguments| assert!(!run(arguments, 2).is_empty()));
}

#[test]
fn help_has_examples_and_completions_know_the_commands() {
    insta::assert_snapshot!(output(command(&["--help"]).env("COLUMNS", "100"), 0));
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(run(&["completions", shell], 0).contains("export"));
    }
}

#[test]
fn schema_prints_the_json_schema_of_a_registry_file() {
    let schema: serde_json::Value = serde_json::from_str(&run(&["schema"], 0)).unwrap();
    assert!(schema["$schema"].is_string() && schema["properties"]["error"].is_object());
}
