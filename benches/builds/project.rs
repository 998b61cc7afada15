//! A small crate that cargo builds for real, and what that costs.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs, io};

use wait4::Wait4;

pub struct Crate(pub PathBuf);

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak of the largest process, which is rustc.
    pub megabytes: f64,
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The dependency on this library, with features as they stand in a list of TOML.
pub fn ours(features: &str) -> String {
    format!(
        "status-core = {{ path = '{}', features = [{features}] }}\n",
        workspace().join("status-core").display()
    )
}

impl Crate {
    pub fn new(name: &str, dependencies: &str, file: &str, source: &str) -> io::Result<Self> {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("builds").join(name);
        let package =
            "[package]\nname = 'measured'\nedition = '2024'\n[workspace]\n[profile.release]\nstrip = true";
        fs::create_dir_all(folder.join("src"))?;
        fs::write(folder.join("Cargo.toml"), format!("{package}\n[dependencies]\n{dependencies}\n"))?;
        fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock"))?;
        fs::write(folder.join("src").join(file), source)?;
        Ok(Crate(folder))
    }

    fn cargo(&self, arguments: &[&str]) -> io::Result<Cost> {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).args(["--quiet", "--offline"]).current_dir(&self.0);
        command.env("CARGO_TARGET_DIR", "target").env("CARGO_INCREMENTAL", "0").env_remove("RUST_BACKTRACE");
        let started = Instant::now();
        let ended = command.spawn()?.wait4()?;
        if !ended.status.success() {
            return Err(io::Error::other(format!("cargo failed in {}", self.0.display())));
        }
        Ok(Cost { seconds: started.elapsed().as_secs_f64(), megabytes: ended.rusage.maxrss as f64 / 1e6 })
    }

    pub fn rebuild(&self) -> io::Result<Cost> {
        self.cargo(&["build"])?;
        self.cargo(&["clean", "--package", "measured"])?;
        self.cargo(&["build"])
    }

    pub fn cold_build(&self) -> io::Result<Cost> {
        self.cargo(&["clean"])?;
        self.cargo(&["build"])
    }

    /// Returns how many crates a build compiles, including this one.
    pub fn crate_count(&self) -> io::Result<usize> {
        let arguments =
            ["tree", "--offline", "--edges", "normal,build", "--prefix", "none", "--format", "{p}"];
        let tree = Command::new(env!("CARGO")).args(arguments).current_dir(&self.0).output()?.stdout;
        let tree = String::from_utf8_lossy(&tree);
        Ok(tree.lines().map(|line| line.trim_end_matches(" (*)")).collect::<BTreeSet<_>>().len())
    }

    pub fn release_size(&self) -> io::Result<u64> {
        self.cargo(&["build", "--release"])?;
        Ok(self.0.join(format!("target/release/measured{}", env::consts::EXE_SUFFIX)).metadata()?.len())
    }
}
