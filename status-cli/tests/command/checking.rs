//! `http-status check`.

use crate::{command, output, run};

#[test]
fn mistakes_and_warnings_are_shown_as_rustc_shows_its_own() {
    insta::assert_snapshot!(output(command(&["check", "mistakes.toml"]).env("COLUMNS", "120"), 1));
}

#[test]
fn warnings_alone_do_not_fail() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my errors.toml");
    std::fs::write(&file, "[[error]]\nname = 'SignIn'\nstatus = 401").unwrap();
    let text = output(command(&["check"]).arg(file), 0);
    assert!(text.contains("no mistakes and 1 warning") && text.contains("`WWW-Authenticate`"), "{text}");
}

#[test]
fn every_file_is_checked_and_the_worst_outcome_counts() {
    assert!(run(&["check", "mistakes.toml", "tricky.toml"], 1).contains("ok: tricky.toml has no mistakes"));
    let text = run(&["check", "absent.toml", "mistakes.toml"], 2);
    assert!(text.contains("cannot read the registry") && text.contains("7 mistakes"), "{text}");
}

#[test]
fn a_mistake_at_an_odd_place_is_still_shown() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.toml");
    let long = format!("a = '{}' b", "é".repeat(5000));
    for bytes in [
        &b""[..],
        b"\n\n",
        b"[[error]]\nname = \"",
        b"a = '\xe9'",
        b"\x1b[2Ja",
        b"\ta = [\n",
        long.as_bytes(),
    ] {
        std::fs::write(&file, bytes).unwrap();
        let text = output(command(&["check"]).arg(&file).env("COLUMNS", "20"), 1);
        assert!(text.contains("errors.toml:"), "{text}");
    }
}

#[test]
fn an_unwise_code_and_a_shared_app_code_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.toml");
    for (rest, warning) in [
        ("status = 510", "510 is no longer to be used"),
        ("status = 418", "418 is reserved"),
        ("status = 299", "will not take 299 for an error"),
        ("status = 700", "700 is outside HTTP's range"),
        (
            "status = 409\napp_code = 'E1'\n[[error]]\nname = 'Early'\nstatus = 409\napp_code = 'E1'",
            "same app code",
        ),
    ] {
        std::fs::write(&file, format!("[[error]]\nname = 'Late'\n{rest}")).unwrap();
        let text = output(command(&["check"]).arg(&file), 0);
        assert!(text.contains("no mistakes and 1 warning") && text.contains(warning), "{text}");
    }
}

#[test]
fn many_warnings_on_one_long_line_show_only_an_excerpt_each() {
    let names: Vec<String> = (0..400).map(|index| format!("E{index}")).collect();
    let errors: String = names.iter().map(|name| format!("{name} = 404\n")).collect();
    let set = format!("All = {names:?}");
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.toml");
    std::fs::write(&file, format!("registry.envelope = 'text'\n[errors]\n{errors}[sets]\n{set}")).unwrap();

    let text = output(command(&["check"]).arg(file), 0);
    let column = set.find("\"E399\"").unwrap() + 1;
    assert!(text.contains("399 warnings") && text.contains(&format!("errors.toml:404:{column}\n")), "{text}");
    assert!(text.lines().all(|line| line.len() < 300));
}
