//! Lays out text for a terminal. Control characters are removed, so a registry cannot inject escape sequences.

use anstyle::{AnsiColor, Style};
use status_registry::facts::Fact;
use status_registry::markdown::{self, ProseBlock};
use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

pub const BOLD: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();

/// Longer lines of prose are hard to read, however wide the terminal.
const MAX_PROSE_WIDTH: usize = 110;

/// Returns `COLUMNS` if it is set, or else the width of the stream's terminal. Returns `None` for a pipe.
pub fn width<#[cfg(unix)] S: std::os::fd::AsFd, #[cfg(windows)] S: std::os::windows::io::AsHandle>(
    stream: S,
) -> Option<usize> {
    let columns = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    columns
        .filter(|&columns| columns > 0)
        .or_else(|| Some(terminal_size::terminal_size_of(stream)?.0.0.into()))
}

/// Replaces each control character with a space.
pub fn harmless(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn styled(style: Style, text: &str) -> String {
    format!("{style}{}{style:#}", harmless(text))
}

pub struct Screen {
    width: usize,
    text: String,
}

impl Screen {
    pub fn new(width: Option<usize>) -> Self {
        Screen { width: width.map_or(usize::MAX, |width| width.min(MAX_PROSE_WIDTH)), text: String::new() }
    }

    pub fn for_stdout() -> Self {
        Screen::new(width(std::io::stdout()))
    }

    pub fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Wraps text that is already styled. URLs and header names are never split.
    fn wrap(&mut self, text: &str, first: &str, indent: usize) {
        let indent = " ".repeat(indent);
        let options = Options::new(self.width).break_words(false).word_splitter(WordSplitter::NoHyphenation);
        for line in textwrap::wrap(text, options.initial_indent(first).subsequent_indent(&indent)) {
            // If a word does not fit on its line, the line loses some of its indentation.
            let excess = display_width(&line).saturating_sub(self.width);
            let leading_spaces = line.len() - line.trim_start_matches(' ').len();
            self.text += line[excess.min(leading_spaces)..].trim_end();
            self.text.push('\n');
        }
    }

    /// Adds a heading. Each piece must come from [`styled`], which removes control characters.
    pub fn heading(&mut self, indent: usize, pieces: &[String]) {
        self.wrap(&pieces.join(" "), &" ".repeat(indent), indent + 4);
    }

    pub fn paragraph(&mut self, indent: usize, text: &str) {
        self.wrap(&harmless(text), &" ".repeat(indent), indent);
    }

    /// Adds a label, which may be styled, and then text whose later lines are indented past the label.
    pub fn labelled(&mut self, indent: usize, label: &str, text: &str) {
        let first = format!("{}{label} ", " ".repeat(indent));
        self.wrap(&harmless(text), &first, display_width(&first));
    }

    pub fn prose(&mut self, indent: usize, prose: &str) {
        let mut after_item = true;
        for (index, block) in markdown::blocks(prose).into_iter().enumerate() {
            let is_item = matches!(block, ProseBlock::Item { .. });
            if index > 0 && !(is_item && after_item) {
                self.blank_line();
            }
            after_item = is_item;
            match block {
                ProseBlock::Paragraph(text) => self.paragraph(indent, &text),
                ProseBlock::Item { depth, marker, text } => self.labelled(indent + 2 * depth, &marker, &text),
                ProseBlock::Code(lines) => {
                    for line in lines {
                        self.text += &format!("{}{}\n", " ".repeat(indent + 4), harmless(&line));
                    }
                }
            }
        }
    }

    pub fn facts(&mut self, indent: usize, facts: &[Fact]) {
        let longest = facts.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        for (label, value) in facts {
            self.labelled(indent, &(styled(FAINT, label) + &" ".repeat(longest + 1 - label.len())), value);
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}
