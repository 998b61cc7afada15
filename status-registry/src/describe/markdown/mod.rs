//! Converts a registry's prose to Markdown that renders as it was written.
//!
//! Inline code, lists and links keep their meaning. Everything else is escaped, so prose cannot produce HTML, a
//! heading, a table or a doctest. The prose is parsed and written again, so every renderer sees only those few
//! constructs, even where renderers disagree about the original.

mod inline;

pub use inline::{code, line, literal};

/// The renderer that the Markdown is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    /// No renderer: a terminal shows the text unchanged.
    Plain,
    CommonMark,
    /// Like `CommonMark`, but also stops rustdoc from turning `--`, `...` and `"` into typographic characters.
    Rustdoc,
    /// Like `Rustdoc`, but for text from doc comments, whose links may name Rust items.
    DocComment,
}

#[derive(Debug, PartialEq, Eq)]
pub enum ProseBlock {
    Paragraph(String),
    /// A list item. `marker` is `-` or a number such as `1.`.
    Item {
        depth: usize,
        marker: String,
        text: String,
    },
    Code(Vec<String>),
}

/// List items that are nested deeper than this are placed at this depth.
const MAX_LIST_DEPTH: usize = 8;

pub fn render(prose: &str, flavor: Flavor) -> String {
    let mut markdown = String::new();
    let mut marker_widths: Vec<usize> = Vec::new();
    for block in blocks(prose) {
        let continues_list = matches!(block, ProseBlock::Item { .. }) && !marker_widths.is_empty();
        if !markdown.is_empty() {
            markdown += if continues_list { "\n" } else { "\n\n" };
        }
        marker_widths.truncate(if let ProseBlock::Item { depth, .. } = block { depth } else { 0 });
        markdown += &match block {
            ProseBlock::Paragraph(text) => line(&text, flavor),
            ProseBlock::Code(lines) => fenced("text", &lines.join("\n")),
            ProseBlock::Item { marker, text, .. } => {
                let indent = " ".repeat(marker_widths.iter().sum());
                marker_widths.push(marker.len() + 1);
                format!("{indent}{marker} {}", line(&text, flavor))
            }
        };
    }
    markdown
}

/// Renders a table whose cells are already Markdown. Pipes are escaped, because a pipe ends a cell even inside
/// code.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut table = format!("| {} |\n|{}", headings.join(" | "), "---|".repeat(headings.len()));
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| cell.replace('|', "\\|")).collect();
        table += &format!("\n| {} |", cells.join(" | "));
    }
    table
}

/// Renders a list with each item on one line.
pub fn list(items: &[String], flavor: Flavor) -> String {
    items.iter().map(|item| format!("- {}", line(item, flavor))).collect::<Vec<_>>().join("\n")
}

/// Renders a code block whose fence is longer than any run of backticks in `text`.
pub fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(inline::longest_backtick_run(text).max(2) + 1);
    let text =
        text.replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), " ");
    format!("{fence}{language}\n{text}\n{fence}")
}

/// Splits prose into paragraphs, list items and code blocks.
pub fn blocks(prose: &str) -> Vec<ProseBlock> {
    let mut blocks: Vec<ProseBlock> = Vec::new();
    let mut item_indents: Vec<usize> = Vec::new();
    let mut after_blank = true;
    let mut lines = prose.lines().peekable();
    while let Some(whole) = lines.next() {
        let (indent, text) = (indentation(whole), whole.trim());
        if text.is_empty() {
            after_blank = true;
            continue;
        }
        let in_list = matches!(blocks.last(), Some(ProseBlock::Item { .. }));
        if !in_list {
            item_indents.clear();
        }
        // Wrapped prose may start a line with "404. ", so only a bullet or "1." can interrupt a paragraph.
        let item =
            list_item(text).filter(|(marker, _)| in_list || after_blank || matches!(&**marker, "-" | "1."));
        if let Some(fence) = opening_fence(text) {
            let closes = |line: &str| line.starts_with(fence) && line.chars().all(|c| fence.starts_with(c));
            let inside = lines.by_ref().take_while(|line| !closes(line.trim()));
            blocks.push(ProseBlock::Code(inside.map(|line| unindented(line, indent)).collect()));
        } else if let Some((marker, rest)) = item.filter(|_| in_list || indent < 4) {
            item_indents.retain(|&outer| outer + 2 <= indent);
            item_indents.truncate(MAX_LIST_DEPTH);
            blocks.push(ProseBlock::Item { depth: item_indents.len(), marker, text: rest.to_owned() });
            item_indents.push(indent);
        } else if indent >= 4 && (after_blank || !in_list) {
            let mut code = vec![unindented(whole, 4)];
            while let Some(line) = lines.next_if(|line| indentation(line) >= 4 || line.trim().is_empty()) {
                code.push(unindented(line, 4));
            }
            code.truncate(code.iter().rposition(|line| !line.trim().is_empty()).map_or(0, |last| last + 1));
            blocks.push(ProseBlock::Code(code));
        } else {
            match blocks.last_mut().filter(|_| !after_blank) {
                Some(ProseBlock::Paragraph(open) | ProseBlock::Item { text: open, .. }) => {
                    *open += &format!(" {text}")
                }
                _ => blocks.push(ProseBlock::Paragraph(text.to_owned())),
            }
        }
        after_blank = matches!(blocks.last(), Some(ProseBlock::Code(_)));
    }
    blocks
}

fn indentation(line: &str) -> usize {
    let spaces = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    spaces.map(|byte| if byte == b'\t' { 4 } else { 1 }).sum()
}

fn unindented(line: &str, width: usize) -> String {
    " ".repeat(indentation(line).saturating_sub(width)) + line.trim_start_matches([' ', '\t'])
}

fn opening_fence(text: &str) -> Option<&str> {
    let mark = text.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (fence, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains(mark)).then_some(fence)
}

fn list_item(text: &str) -> Option<(String, &str)> {
    let (marker, rest) = text.split_once(' ')?;
    let marker = match marker {
        "-" | "*" | "+" => "-".to_owned(),
        _ => {
            let digits = marker.strip_suffix(['.', ')']).filter(|digits| !digits.starts_with('+'))?;
            format!("{}.", digits.parse::<u16>().ok()?)
        }
    };
    Some((marker, rest.trim_start()))
}
