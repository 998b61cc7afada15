//! `assert_file`. Updating depends on the environment, so each case runs this program again.

use std::process::Command;
use std::{env, fs};

use status_core::errors::Gone;
use status_core::export::RegistryFile;

status_core::define_error_set! { OldError = Gone; }

#[test]
fn a_stale_file_fails_with_its_first_difference_until_it_is_updated() {
    if let Some(path) = env::var_os("EXPORTED_FILE") {
        return RegistryFile::new().with::<OldError>().assert_file(path);
    }
    let path = format!("{}/exported/errors.toml", env!("CARGO_TARGET_TMPDIR"));
    let run = |update: &str| {
        let mut test = Command::new(env::current_exe().unwrap());
        let output = test
            .arg("a_stale_file_fails")
            .env("EXPORTED_FILE", &path)
            .env("STATUS_UPDATE", update)
            .output()
            .unwrap();
        (output.status.success(), String::from_utf8(output.stdout).unwrap())
    };
    _ = fs::remove_file(&path);
    assert!(
        matches!(run("0"), (false, text) if text.contains("cannot read") && text.contains("STATUS_UPDATE=1 cargo test"))
    );
    assert!(run("1").0);

    let text = fs::read_to_string(&path).unwrap();
    fs::write(&path, text.replace('\n', "\r\n")).unwrap();
    assert!(run("0").0);
    fs::write(&path, text.replace("Gone", "Conflict")).unwrap();
    let difference =
        "Line 4 differs:\n  in the file: OldError = [\"Conflict\"]\n  in the code: OldError = [\"Gone\"]";
    assert!(matches!(run("0"), (false, text) if text.contains(difference)));
}
