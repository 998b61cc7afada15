//! Reads typed values from a tree, and reports what was expected when a value has the wrong type.

use super::Located;
use crate::diagnostic::{Diagnostics, Span, quoted};
use crate::model::Word;
use crate::tree::{Entry, Node, Value};
use crate::{Dialect, STATUS_FACT_KEYS, suggest};

/// The key that holds an item's `cfg` predicate. Only macro input has this key.
pub const CONDITION_KEY: &str = "cfg";

pub(super) struct TreeReader<'a> {
    pub dialect: Dialect,
    pub diagnostics: &'a Diagnostics,
}

pub(super) struct Table<'a> {
    pub span: Span,
    entries: &'a [Entry],
    /// The keys that were suggested for unknown keys. They are not also reported as missing.
    misspelt: Vec<&'static str>,
}

impl<'a> Table<'a> {
    /// Wraps a node without checking it. A node that is not a table has no keys.
    pub fn of(node: &'a Node) -> Self {
        let entries = if let Value::Table(entries) = &node.value { &entries[..] } else { &[] };
        Table { span: node.span, entries, misspelt: Vec::new() }
    }

    pub fn get(&self, key: &str) -> Option<&'a Node> {
        self.entries.iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    /// Returns the `cfg` predicate of an item in macro input.
    pub fn condition(&self) -> Option<String> {
        let Value::Text(condition) = &self.get(CONDITION_KEY)?.value else { return None };
        Some(condition.clone())
    }

    /// Returns the items of the list under `key`. A single value counts as a list of one item.
    pub fn items(&self, key: &str) -> &'a [Node] {
        match self.get(key) {
            Some(Node { value: Value::List(items), .. }) => items,
            Some(node) => std::slice::from_ref(node),
            None => &[],
        }
    }
}

impl TreeReader<'_> {
    pub fn entries<'a>(&mut self, node: &'a Node, what: &str) -> &'a [Entry] {
        if !matches!(node.value, Value::Table(_)) {
            let message = format!("{what} must be a table, not {}", node.value.kind());
            self.diagnostics.error(node.span, message, "write it as `{ key = value, … }`");
        }
        Table::of(node).entries
    }

    /// Returns the entries of the table under `key`. A missing key counts as an empty table.
    pub fn entries_at<'a>(&mut self, table: &Table<'a>, key: &str) -> &'a [Entry] {
        table.get(key).map_or(&[], |node| self.entries(node, &format!("`{key}`")))
    }

    /// Reads a table, and reports keys that are unknown or repeated.
    pub fn table<'a>(&mut self, node: &'a Node, what: &str, keys: &[&[&'static str]]) -> Option<Table<'a>> {
        let mut table = Table::of(node);
        for (index, entry) in self.entries(node, what).iter().enumerate() {
            if entry.key == CONDITION_KEY && self.dialect != Dialect::File {
                continue;
            }
            if !keys.iter().any(|keys| keys.contains(&entry.key.as_str())) {
                table.misspelt.extend(self.unknown_key(entry, what, &keys.concat()));
            } else if let Some(first) = table.entries[..index].iter().find(|earlier| earlier.key == entry.key)
            {
                let message = format!("`{}` is given twice", entry.key);
                self.diagnostics.clash(entry.key_span, first.key_span, message, "remove one of them");
            }
        }
        matches!(node.value, Value::Table(_)).then_some(table)
    }

    fn unknown_key(&mut self, entry: &Entry, what: &str, keys: &[&'static str]) -> Option<&'static str> {
        let key = entry.key.as_str();
        let near = match key {
            "code" if keys.contains(&"app_code") => Some("status"),
            "status" if keys.contains(&"code") => Some("code"),
            "detail" if keys.contains(&"message") => Some("message"),
            _ => suggest::nearest(key, keys.iter().copied()),
        };
        // `[errors]` is a table, so a list is meant as `[[error]]`.
        let near = near.map(|near| {
            if near == "errors" && matches!(entry.node.value, Value::List(_)) { "error" } else { near }
        });
        let help = match near {
            _ if STATUS_FACT_KEYS.contains(&key) && keys.contains(&"app_code") => {
                "this is a fact about a code, not about an error: give it in a `[[status]]` of a registry file".to_owned()
            }
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("the keys are `{}`", keys.join("`, `")),
        };
        self.diagnostics.error(entry.key_span, format!("unknown key {} in {what}", quoted(key)), help);
        near
    }

    pub fn required<'a>(&mut self, table: &Table<'a>, key: &str, example: &str) -> Option<&'a Node> {
        let node = table.get(key);
        if node.is_none() && !table.misspelt.contains(&key) {
            let help = format!("add it, as in `{key} = {example}`");
            self.diagnostics.error(table.span, format!("the key `{key}` is missing"), help);
        }
        node
    }

    fn mismatch<T>(&mut self, node: &Node, key: &str, expected: &str, help: &str) -> Option<T> {
        let found = match &node.value {
            Value::Text(text) => format!("the string {}", quoted(text)),
            other => other.kind().to_owned(),
        };
        self.diagnostics.refuse(node.span, format!("`{key}` takes {expected}, not {found}"), help)
    }

    /// Reads a string that is not blank, exactly as it was written.
    pub fn verbatim(&mut self, node: &Node, key: &str) -> Option<Located> {
        match &node.value {
            Value::Text(text) if text.trim().is_empty() => {
                let help = "write some text, or remove it";
                self.diagnostics.refuse(node.span, format!("`{key}` is empty"), help)
            }
            Value::Text(text) => Some(Located { text: text.clone(), span: node.span }),
            _ => self.mismatch(node, key, "a string", "put the text in double quotes"),
        }
    }

    /// Reads a string that is not blank, and trims it.
    pub fn located(&mut self, node: &Node, key: &str) -> Option<Located> {
        self.verbatim(node, key).map(|found| Located { text: found.text.trim().to_owned(), ..found })
    }

    /// Reads the string under `key` as [`Self::located`] does, if the table has the key.
    pub fn located_at(&mut self, table: &Table<'_>, key: &str) -> Option<Located> {
        self.located(table.get(key)?, key)
    }

    pub fn text(&mut self, table: &Table<'_>, key: &str) -> Option<String> {
        self.located_at(table, key).map(|found| found.text)
    }

    /// Reads prose, and removes the indentation that all its lines share. Returns `None` for a blank string.
    pub fn prose(&mut self, table: &Table<'_>, key: &str) -> Option<String> {
        let node = table.get(key)?;
        if matches!(&node.value, Value::Text(text) if text.trim().is_empty()) {
            return None;
        }
        let text = self.verbatim(node, key)?.text;
        let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indentation).min().unwrap_or(0);
        let lines: Vec<&str> =
            text.lines().map(|line| line.get(shared..).unwrap_or_default().trim_end()).collect();
        Some(lines.join("\n").trim_matches('\n').to_owned())
    }

    pub fn texts(&mut self, table: &Table<'_>, key: &str) -> Vec<String> {
        table.items(key).iter().filter_map(|item| self.located(item, key)).map(|found| found.text).collect()
    }

    /// Reads an integer, which may be in quotes.
    pub fn integer(&mut self, node: &Node, key: &str) -> Option<i64> {
        let number = match &node.value {
            Value::Integer(number) => Some(*number),
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        number.or_else(|| self.mismatch(node, key, "a whole number", "write only digits"))
    }

    /// Reads a boolean, which may be in quotes.
    pub fn flag(&mut self, table: &Table<'_>, key: &str) -> Option<bool> {
        let node = table.get(key)?;
        let flag = match &node.value {
            Value::Bool(flag) => Some(*flag),
            Value::Text(text) => text.trim().to_ascii_lowercase().parse().ok(),
            _ => None,
        };
        flag.or_else(|| self.mismatch(node, key, "a boolean", "write `true` or `false`"))
    }

    pub fn word<W: Word>(&mut self, table: &Table<'_>, key: &str) -> Option<W> {
        let node = table.get(key)?;
        let words: Vec<&str> = W::ALL.iter().map(|word| word.word()).collect();
        let Value::Text(text) = &node.value else {
            let help = format!("write one of \"{}\"", words.join("\", \""));
            return self.mismatch(node, key, "a string", &help);
        };
        W::parse(text).or_else(|| {
            let help = suggest::help(text, &words, "write one of");
            self.diagnostics.refuse(node.span, format!("unknown {key} {}", quoted(text)), help)
        })
    }
}
