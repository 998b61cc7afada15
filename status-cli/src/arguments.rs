//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  http-status 404
  http-status --verbose not-found
  http-status 4xx '30[12]' 500-504
  http-status \"Payload Too Large\"
  http-status search too large
  http-status header retry-after
  http-status --registry errors.toml 403
  curl -si https://api.example/users/7 | http-status explain
  http-status check errors.toml
  http-status export errors.toml --format openapi
  http-status diff old.toml errors.toml

Exit status:
  0  success
  1  no match, mistakes found, or a breaking change
  2  wrong use, or a file that cannot be opened";

/// Look up HTTP status codes and headers, and check, export and compare registries of API errors.
#[derive(Parser)]
#[command(name = "http-status", version, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(override_usage = "http-status [OPTIONS] <QUERY>...\n       http-status <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Codes (404), patterns (4xx, 30[12], 400-409), or one name or phrase (not-found)
    #[allow(rustdoc::broken_intra_doc_links)]
    pub query: Vec<String>,
    #[command(flatten)]
    pub options: LookupOptions,
}

#[derive(Args, Default, PartialEq)]
pub struct LookupOptions {
    /// Also show the description, causes, handling and facts
    #[arg(short, long)]
    pub verbose: bool,
    /// Print everything about what was found as JSON
    #[arg(long)]
    pub json: bool,
    /// Add the entries of a registry file; may be repeated
    #[arg(short, long = "registry", value_name = "FILE")]
    pub registries: Vec<PathBuf>,
}

impl LookupOptions {
    /// Joins the options before a command with those after it.
    pub fn and(self, later: Self) -> Self {
        let registries = [self.registries, later.registries].concat();
        LookupOptions { verbose: self.verbose || later.verbose, json: self.json || later.json, registries }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Find codes by the words in their names and descriptions
    #[command(after_help = "Example:\n  http-status search too large")]
    Search {
        /// Each must start a word of the entry
        #[arg(required = true)]
        words: Vec<String>,
        #[command(flatten)]
        options: LookupOptions,
    },
    /// Show what a header is for
    #[command(after_help = "Example:\n  http-status header retry-after")]
    Header {
        /// Its name, in any case
        name: String,
        #[command(flatten)]
        options: LookupOptions,
    },
    /// Show what a response means: its message, code, issues and retry advice
    #[command(
        after_help = "Example:\n  curl -si https://api.example/users/7 | http-status explain -r errors.toml"
    )]
    Explain {
        /// A file with the output of `curl -i`, in place of standard input
        file: Option<PathBuf>,
        #[command(flatten)]
        options: LookupOptions,
    },
    /// Report the mistakes that the macro would, and warnings
    #[command(after_help = "Example:\n  http-status check errors.toml")]
    Check {
        /// Registry files
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Write a registry as OpenAPI, TypeScript, Markdown or JSON
    #[command(after_help = "Example:\n  http-status export errors.toml -f typescript -o errors.ts")]
    Export {
        /// A registry file
        file: PathBuf,
        /// What to write
        #[arg(short, long)]
        format: ExportFormat,
        /// Replace this file, in one step, instead of printing
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Show what changed, and what of it breaks a client
    #[command(
        after_help = "Example:\n  git show main:errors.toml > old.toml\n  http-status diff old.toml errors.toml"
    )]
    Diff {
        /// The registry that clients were built with
        old: PathBuf,
        /// The registry to release
        new: PathBuf,
    },
    /// Print the JSON Schema of a registry file, for an editor
    #[command(after_help = "Example:\n  http-status schema > errors.schema.json")]
    Schema,
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(http-status completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ExportFormat {
    /// An OpenAPI 3.1 document of schemas and responses
    Openapi,
    /// A type and a guard for each error and set
    Typescript,
    /// A catalogue to publish at the problem types' base
    Markdown,
    /// The checked model, private fields too
    Json,
}
