//! Opens and checks registry files, and prints their diagnostics in the style of rustc.

use std::io;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use status_registry::diagnostic::{Diagnostic, Span};
use status_registry::model::Registry;
use status_registry::source::Source;
use status_registry::{Checked, check_source, lint};

use crate::outcome::{self, CommandFailure, Outcome};
use crate::screen::{self, GOOD, Screen, styled};

const LONG_LINE: usize = 1000;

/// Loads a registry. If the file has errors, prints them and fails.
pub fn registry(path: &Path) -> Outcome<Registry> {
    let source = open(path)?;
    let Checked { registry, diagnostics } = check_source(&source);
    show(&source, &diagnostics, &Level::ERROR);
    if diagnostics.is_empty() {
        return Ok(registry);
    }
    Err(CommandFailure::Negative(format!("{} has {}", source.name(), counted(diagnostics.len(), "mistake"))))
}

pub fn registries(paths: &[PathBuf]) -> Outcome<Vec<Registry>> {
    paths.iter().map(|path| registry(path)).collect()
}

/// Checks every file, even after one has failed. Files that cannot be read are reported last, and set the exit
/// status.
pub fn check(paths: &[PathBuf]) -> Outcome {
    let (mut outcome, mut unreadable) = (Ok(()), Vec::new());
    for failure in paths.iter().filter_map(|path| check_one(path).err()) {
        match failure {
            CommandFailure::Usage(_) => unreadable.push(failure),
            _ => outcome = Err(failure.report()),
        }
    }
    for failure in unreadable {
        outcome = Err(failure.report());
    }
    outcome.map_err(CommandFailure::Reported)
}

fn check_one(path: &Path) -> Outcome {
    let source = open(path)?;
    let Checked { registry, diagnostics } = check_source(&source);
    let warnings = lint::warnings(&registry);
    show(&source, &warnings, &Level::WARNING);
    show(&source, &diagnostics, &Level::ERROR);
    let found =
        format!("{} and {}", counted(diagnostics.len(), "mistake"), counted(warnings.len(), "warning"));
    let summary = format!("{} has {found}", source.name());
    if !diagnostics.is_empty() {
        return Err(CommandFailure::Negative(summary));
    }
    let mut screen = Screen::for_stdout();
    screen.labelled(0, &styled(GOOD, "ok:"), &summary);
    outcome::print(&screen.finish())
}

/// Formats a count as `no warnings`, `1 warning` or `2 warnings`.
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

fn open(path: &Path) -> Outcome<Source> {
    // If the file can be opened, the cause is its size or its encoding. That is not a usage error.
    let opens = || path.is_file() && std::fs::File::open(path).is_ok();
    Source::open(path, &path.display().to_string()).map_err(|message| {
        if opens() { CommandFailure::Negative(message) } else { CommandFailure::Usage(message) }
    })
}

fn show(source: &Source, diagnostics: &[Diagnostic], level: &Level<'static>) {
    let width = screen::width(io::stderr());
    let renderer = width.map_or(Renderer::styled(), |width| Renderer::styled().term_width(width));
    let name = screen::harmless(source.name());
    for diagnostic @ Diagnostic { span, message, help, other } in diagnostics {
        // annotate-snippets is slow on large input. It gets single lines only, and a long line is printed as an
        // excerpt.
        let is_on_long_line = |span: Span| source.whole_line(span).1.len() > LONG_LINE;
        if is_on_long_line(*span) || other.is_some_and(|(span, _)| is_on_long_line(span)) {
            let label = if *level == Level::ERROR { "error" } else { "warning" };
            let lines: Vec<String> = diagnostic.render(source).lines().map(screen::harmless).collect();
            outcome::print_diagnostic(&format!("{label}: {}\n\n", lines.join("\n")));
            continue;
        }
        let snippet = |span: Span, kind: AnnotationKind, label: Option<&'static str>| {
            let (line, text, marked) = source.whole_line(span);
            Snippet::source(text).path(&name).line_start(line).annotation(kind.span(marked).label(label))
        };
        let wrapped = |text: &str, margin: usize| {
            let mut screen = Screen::new(width.map(|width| width.saturating_sub(margin)));
            screen.paragraph(0, text);
            screen.finish().trim_end().to_owned()
        };
        let report = (level.clone().secondary_title(wrapped(message, "warning: ".len())))
            .element(snippet(*span, AnnotationKind::Primary, None))
            .elements(other.map(|(span, label)| snippet(span, AnnotationKind::Context, Some(label))))
            .element(Level::HELP.message(wrapped(help, "1000 = help: ".len())));
        outcome::print_diagnostic(&(renderer.render(&[report]) + "\n\n"));
    }
}
