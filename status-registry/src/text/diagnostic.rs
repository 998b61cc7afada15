//! Diagnostics: what is wrong, where it is, and what to write instead.

use std::cell::RefCell;

use crate::source::{Excerpt, Source};

/// A range of bytes in a file. For macro input, `start` is an index into the macro's list of token spans.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl From<std::ops::Range<usize>> for Span {
    fn from(range: std::ops::Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    pub help: String,
    /// The span and the label of the other entry, if two entries conflict.
    pub other: Option<(Span, &'static str)>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic { span, message: message.into(), help: help.into(), other: None }
    }

    /// Marks the diagnostic as a conflict with an earlier entry at `first`.
    pub(crate) fn after(self, first: Span) -> Self {
        Diagnostic { other: Some((first, "first here")), ..self }
    }

    /// Renders the text for a `compile_error!`. That error can only point at the macro call, so the text quotes the
    /// file.
    pub fn render(&self, source: &Source) -> String {
        let mut text = format!("{}\n{}", self.message, excerpt(source, self.span, ""));
        if let Some((span, label)) = self.other {
            text += &excerpt(source, span, label);
        }
        text + "help: " + &self.help
    }
}

fn excerpt(source: &Source, span: Span, label: &str) -> String {
    let Excerpt { line, column, text, marked } = source.place(span);
    let gutter = " ".repeat(line.to_string().len());
    let indent = " ".repeat(text[..marked.start].chars().count());
    let carets = "^".repeat(text[marked].chars().count().max(1));
    let marks = format!("{indent}{carets} {label}");
    let (file, text) = (source.name(), text.replace('\t', " "));
    format!("{gutter}--> {file}:{line}:{column}\n{line} | {text}\n{gutter} | {}\n", marks.trim_end())
}

/// Collects all diagnostics of one run. Reporting needs only a shared reference, so several checks can hold one.
#[derive(Default)]
pub(crate) struct Diagnostics(RefCell<Vec<Diagnostic>>);

impl Diagnostics {
    pub fn error(&self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.0.borrow_mut().push(Diagnostic::new(span, message, help));
    }

    /// Reports an error and returns `None`, for a function that has no result after the error.
    pub fn refuse<T>(&self, span: Span, message: impl Into<String>, help: impl Into<String>) -> Option<T> {
        self.error(span, message, help);
        None
    }

    /// Reports a conflict between the entry at `span` and an earlier entry at `first`.
    pub fn clash(&self, span: Span, first: Span, message: impl Into<String>, help: impl Into<String>) {
        self.0.borrow_mut().push(Diagnostic::new(span, message, help).after(first));
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    /// Returns the diagnostics in source order, without duplicates. An error in a common field is found once for
    /// each entry.
    pub fn into_sorted(self) -> Vec<Diagnostic> {
        let mut all = self.0.into_inner();
        all.sort_by_key(|diagnostic| diagnostic.span);
        all.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        all
    }
}

/// Quotes a user's string in backticks. A long string is shortened, and invisible characters are escaped.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 80;
    let mut shown = String::from("`");
    for character in text.chars().take(SHOWN) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if text.chars().nth(SHOWN).is_some() {
        shown.push('…');
    }
    shown + "`"
}
