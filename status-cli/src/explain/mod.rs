//! The command `explain`, which shows a response as a client of this library would read it.

mod declared;
mod show;
mod transcript;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use status_core::{Code, RemoteError};
use status_registry::builtin;
use status_registry::model::{Registry, Status};

use self::declared::Declared;
use crate::arguments::LookupOptions;
use crate::outcome::{self, CommandFailure, Outcome};
use crate::{load, model_json};

/// The decoder reads only 1 MiB of a body. The input may be longer, because other responses may come before the last.
const MAX_INPUT_BYTES: u64 = 16 << 20;

const HINT: &str = "pipe in the output of `curl -i`, or name a file that has it";

struct Explanation<'a> {
    /// The registry's entry for the status, or the entry of each vendor that uses the number.
    meanings: Vec<&'a Status>,
    error: Option<&'a Declared<'a>>,
    remote: RemoteError,
    /// Why some or all of the body could not be read.
    caveat: Option<&'static str>,
}

pub fn run(file: Option<&Path>, options: &LookupOptions) -> Outcome {
    let registries = load::registries(&options.registries)?;
    let file = file.filter(|&file| file != Path::new("-"));
    let name = file.map_or("the input".into(), |file| file.display().to_string());
    let input = read(file).map_err(|error| CommandFailure::Usage(format!("cannot read {name}: {error}")))?;
    let response = transcript::last_response(&input)
        .map_err(|reason| CommandFailure::Usage(format!("{name} is no HTTP response: {reason}; {HINT}")))?;

    let errors = declared::errors(&registries);
    let (remote, error) = declared::identify(&response, &errors);
    let caveat = if response.body.starts_with(&[0x1f, 0x8b]) {
        Some("It is compressed. Ask again with `curl --compressed`.")
    } else {
        remote.is_body_cut().then_some("Only its first 1 MiB was read.")
    };
    let meanings = meanings(response.status, &registries);
    let explanation = Explanation { meanings, error: error.as_ref().ok().copied(), remote, caveat };
    if options.json {
        outcome::print_data(model_json::text(show::json(&explanation)).as_bytes())?;
    } else {
        outcome::print(&show::text(&explanation, options.verbose))?;
    }
    match error {
        Err(reason) if !registries.is_empty() => Err(CommandFailure::Negative(reason)),
        _ => Ok(()),
    }
}

fn read(file: Option<&Path>) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match file {
        Some(file) => Box::new(File::open(file)?),
        None if io::stdin().is_terminal() => {
            return Err(io::Error::other(format!("it is a terminal; {HINT}")));
        }
        None => Box::new(io::stdin()),
    };
    let mut input = Vec::new();
    source.take(MAX_INPUT_BYTES).read_to_end(&mut input)?;
    Ok(input)
}

/// Returns the entry from the user's registries, or else the standard entry, or else the vendors' entries.
fn meanings(code: Code, registries: &[Registry]) -> Vec<&Status> {
    if let Some(own) = registries.iter().find_map(|registry| registry.status(code.as_u16())) {
        return vec![own];
    }
    let fits =
        |status: &&Status| status.code == code.as_u16() && status.vendor.is_none() == code.is_standard();
    builtin::statuses().iter().filter(fits).collect()
}
