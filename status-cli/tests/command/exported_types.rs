//! The command on files that status-core's feature `export` wrote. Other tests keep those files current.

use std::fs;
use std::process::Command;

use crate::{command, output, run};

const MIGRATED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/migration/exported.toml");

fn files() -> Vec<String> {
    let path = |name| format!("{}/../tests/formats/export/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    ["nested", "clashing", "own_envelope", "presets"].map(path).into_iter().chain([MIGRATED.into()]).collect()
}

#[test]
fn every_file_passes_check() {
    files().iter().for_each(|file| _ = run(&["check", file], 0));
    assert!(
        run(&["check", &files()[1]], 0).contains("have the same status and type in the set `ClientErrorSet`")
    );
}

#[test]
fn diff_reports_that_a_variant_of_the_migrated_service_has_another_status() {
    let folder = tempfile::tempdir().unwrap();
    let changed = folder.path().join("exported.toml");
    fs::write(&changed, fs::read_to_string(MIGRATED).unwrap().replace("status = 404", "status = 410"))
        .unwrap();
    let report = output(command(&["diff", MIGRATED]).arg(changed), 1);
    assert!(["UserNotFound", "404", "410"].iter().all(|part| report.contains(part)), "{report}");
    run(&["diff", MIGRATED, MIGRATED], 0);
}

#[test]
#[ignore = "needs tsc and openapi-spec-validator on the PATH"]
fn the_typescript_compiles_and_the_openapi_is_valid() {
    let folder = tempfile::tempdir().unwrap();
    let mut tsc = Command::new("tsc");
    let mut validator = Command::new("openapi-spec-validator");
    for (index, file) in files().iter().enumerate() {
        for (format, name, tool) in [
            ("typescript", format!("{index}.ts"), &mut tsc),
            ("openapi", format!("{index}.json"), &mut validator),
        ] {
            fs::write(folder.path().join(&name), run(&["export", "-f", format, file], 0)).unwrap();
            tool.arg(name).current_dir(&folder);
        }
    }
    output(tsc.args(["--strict", "--noEmit", "--target", "es2020", "--module", "node16"]), 0);
    output(&mut validator, 0);
}
