//! Prints the output of a command, and turns its result into an exit status.

use std::io::{self, ErrorKind, Write};

use crate::screen::{self, ERROR, Screen};

pub type Outcome<T = ()> = Result<T, CommandFailure>;

pub enum CommandFailure {
    /// The reason is already printed, and only this exit status is left to return.
    Reported(u8),
    /// Exit status 1, for no match, an invalid registry or a breaking change.
    Negative(String),
    /// Exit status 2, for wrong arguments or a file that cannot be read or written.
    Usage(String),
}

impl CommandFailure {
    pub fn usage(message: impl ToString) -> Self {
        CommandFailure::Usage(message.to_string())
    }

    /// Prints the message, if there is one, and returns the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            CommandFailure::Reported(status) => return status,
            CommandFailure::Negative(message) => (message, 1),
            CommandFailure::Usage(message) => (message, 2),
        };
        let mut screen = Screen::new(screen::width(io::stderr()));
        screen.labelled(0, &screen::styled(ERROR, "error:"), &message);
        print_diagnostic(&screen.finish());
        status
    }
}

/// Prints text whose colours follow the terminal and `NO_COLOR`.
pub fn print(text: &str) -> Outcome {
    write(anstream::stdout().lock(), text.as_bytes())
}

/// Prints exactly these bytes.
pub fn print_data(bytes: &[u8]) -> Outcome {
    write(io::stdout().lock(), bytes)
}

pub fn print_diagnostic(text: &str) {
    // A failure to write to standard error cannot be reported anywhere.
    _ = write(anstream::stderr().lock(), text.as_bytes());
}

fn write(mut stream: impl Write, bytes: &[u8]) -> Outcome {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        // A closed pipe is not a failure: a program such as `head` has read all that it needs.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(CommandFailure::Usage(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
