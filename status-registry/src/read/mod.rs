//! Turns a tree into drafts of entries. Rules about a single value are here, and rules that compare entries are in
//! `check`.

mod entry;
mod envelope;
mod error;
mod field;
mod header;
mod http_syntax;
mod shape;
mod status;
mod table;

use crate::Dialect;
use crate::diagnostic::{Diagnostics, Span};
use crate::model::{ErrorField, FORMAT, Header, Status};
use crate::tree::{Entry, Node, Value};

pub use envelope::ENVELOPE_KEYS;
pub(crate) use envelope::{EnvelopeDraft, without_spans};
pub use error::ERROR_KEYS;
pub(crate) use error::ErrorDraft;
pub use field::FIELD_KEYS;
pub(crate) use field::MAX_FIELDS;
pub use status::STATUS_FACT_KEYS;
pub use table::CONDITION_KEY;
use table::{Table, TreeReader};
#[cfg(feature = "command")]
pub(crate) use {envelope::RULE_KEYS, header::HEADER_KEYS, status::STATUS_KEYS};

const MAX_ENTRIES: usize = 10_000;

pub(crate) const ROOT_KEYS: &[&str] =
    &["registry", "status", "error", "errors", "header", "sets", "envelopes"];
pub(crate) const SETTING_KEYS: &[&str] =
    &["format", "type_base", "include", "common_fields", "builtin", "envelope", "domain"];
pub(crate) const SET_KEYS: &[&str] = &["members", "description"];

/// A string and its span.
#[derive(Clone, Debug)]
pub(crate) struct Located {
    pub text: String,
    pub span: Span,
}

impl Located {
    fn key_of(entry: &Entry) -> Self {
        Located { text: entry.key.clone(), span: entry.key_span }
    }
}

/// A registry as it was written, before its entries are checked against each other.
#[derive(Default)]
pub(crate) struct RegistryDraft {
    pub type_base: Option<Located>,
    pub domain: Option<String>,
    pub envelope: Option<Located>,
    pub envelopes: Vec<EnvelopeDraft>,
    pub is_builtin: bool,
    pub includes: Vec<Located>,
    pub common_fields: Vec<ErrorField>,
    pub statuses: Vec<Status>,
    pub errors: Vec<ErrorDraft>,
    pub headers: Vec<Header>,
    pub sets: Vec<SetDraft>,
}

pub(crate) struct SetDraft {
    pub name: Located,
    pub description: Option<String>,
    /// The name and the `cfg` predicate of each member.
    pub members: Vec<(Located, Option<String>)>,
    pub condition: Option<String>,
}

pub(crate) fn document(tree: &Node, dialect: Dialect, diagnostics: &Diagnostics) -> RegistryDraft {
    let mut reader = TreeReader { dialect, diagnostics };
    let mut draft = RegistryDraft::default();
    if !has_known_format(tree, &mut reader) {
        return draft;
    }
    let Some(root) = reader.table(tree, "a registry", &[ROOT_KEYS]) else { return draft };
    let [statuses, errors, headers] =
        ["status", "error", "header"].map(|key| entries(&root, key, &mut reader));
    let [sets, envelopes] = ["sets", "envelopes"].map(|key| reader.entries_at(&root, key));
    let short_errors = root.get("errors").map(|table| short_errors(table, &mut reader)).unwrap_or_default();
    let errors: Vec<&Node> = errors.iter().chain(&short_errors).collect();
    let named = sets.iter().chain(envelopes).map(|entry| &entry.node);
    let mut nodes = statuses.iter().chain(errors.iter().copied()).chain(headers).chain(named);
    let is_empty = nodes.clone().next().is_none();
    if let Some(excess) = nodes.nth(MAX_ENTRIES) {
        let message = "this entry is beyond the limit of 10,000 entries in a registry";
        reader.diagnostics.error(excess.span, message, "split the registry into several files");
        return draft;
    }
    if let Some(settings) = root.get("registry") {
        read_settings(settings, &mut draft, &mut reader);
    }
    let is_empty = is_empty && draft.includes.is_empty() && draft.envelope.is_none();
    if is_empty && dialect == Dialect::File && reader.diagnostics.count() == 0 {
        let help = "add an entry, such as `[[error]]` with `name = \"UserNotFound\"` and `status = 404`";
        reader.diagnostics.error(tree.span, "the registry is empty", help);
    }
    draft.statuses = statuses.iter().filter_map(|node| reader.status(node, draft.is_builtin)).collect();
    draft.errors = errors.iter().filter_map(|node| reader.error(node)).collect();
    draft.headers = headers.iter().filter_map(|node| reader.header(node)).collect();
    draft.envelopes = envelopes.iter().filter_map(|entry| reader.envelope(entry)).collect();
    draft.sets = sets.iter().filter_map(|set| read_set(set, &mut reader)).collect();
    draft
}

/// Returns whether this version can read the file's `format`. This is checked first, because a newer format may
/// allow things that this version would report as errors.
fn has_known_format(tree: &Node, reader: &mut TreeReader<'_>) -> bool {
    let Some(node) = Table::of(tree).get("registry").and_then(|settings| Table::of(settings).get("format"))
    else {
        return true;
    };
    match reader.integer(node, "format") {
        Some(format) if format > FORMAT => {
            let message = format!(
                "this registry has format {format}, which is newer than this version reads ({FORMAT})"
            );
            reader.diagnostics.error(node.span, message, "update status-core and http-status");
            return false;
        }
        Some(format) if format < 1 => {
            reader.diagnostics.error(node.span, format!("there is no format {format}"), "write `format = 1`");
        }
        _ => {}
    }
    true
}

fn entries<'a>(root: &Table<'a>, key: &str, reader: &mut TreeReader<'_>) -> &'a [Node] {
    let Some(node) = root.get(key) else { return &[] };
    if let Value::List(nodes) = &node.value {
        return nodes;
    }
    let help = format!("start each entry with `[[{key}]]`, in double brackets");
    reader.diagnostics.error(node.span, format!("`{key}` must be a list of entries"), help);
    if matches!(node.value, Value::Table(_)) && Table::of(node).get("name").is_some() {
        std::slice::from_ref(node)
    } else {
        &[]
    }
}

/// Converts the short form `[errors]`, whose keys are the names, into entries of `[[error]]`.
fn short_errors(table: &Node, reader: &mut TreeReader<'_>) -> Vec<Node> {
    if matches!(table.value, Value::List(_)) {
        let help = "start each entry with `[[error]]`, or write `Name = 404` under `[errors]`";
        reader.diagnostics.error(table.span, "`errors` is a table of names, not a list", help);
        return Vec::new();
    }
    let long = |short: &Entry| {
        let mut entries =
            vec![Entry::new("name", Node { span: short.key_span, value: Value::Text(short.key.clone()) })];
        match &short.node.value {
            Value::Table(written) => entries.extend(written.iter().cloned()),
            _ => entries.push(Entry::new("status", short.node.clone())),
        }
        Node { span: short.key_span, value: Value::Table(entries) }
    };
    reader.entries(table, "`errors`").iter().map(long).collect()
}

fn read_settings(node: &Node, draft: &mut RegistryDraft, reader: &mut TreeReader<'_>) {
    let Some(table) = reader.table(node, "`[registry]`", &[SETTING_KEYS]) else { return };
    draft.is_builtin = reader.flag(&table, "builtin").unwrap_or(false);
    draft.type_base = reader.uri(&table, "type_base");
    draft.domain = reader.text(&table, "domain");
    draft.envelope = reader.located_at(&table, "envelope");
    draft.common_fields = reader.fields(table.get("common_fields"), None);
    for item in table.items("include") {
        draft.includes.extend(match item.value {
            Value::Integer(code) => Some(Located { text: code.to_string(), span: item.span }),
            _ => reader.located(item, "include"),
        });
    }
}

fn read_set(entry: &Entry, reader: &mut TreeReader<'_>) -> Option<SetDraft> {
    let name = reader.type_name(&Located::key_of(entry))?;
    let (members, description) = match &entry.node.value {
        Value::List(members) => (&members[..], None),
        Value::Table(_) => {
            let table = reader.table(&entry.node, "a set", &[SET_KEYS])?;
            (table.items("members"), reader.prose(&table, "description"))
        }
        other => {
            let message = format!("the set `{}` must be a list of errors, not {}", name.text, other.kind());
            let help = "write it as `[\"NotFound\", \"Conflict\"]`";
            return reader.diagnostics.refuse(entry.node.span, message, help);
        }
    };
    if members.is_empty() {
        let help = "list at least one error";
        reader.diagnostics.error(name.span, format!("the set `{}` is empty", name.text), help);
    }
    let member = |node: &Node| {
        // In macro input, a member is a table with a name and an optional `cfg`.
        let table = Table::of(node);
        let name = table.get("name").filter(|_| reader.dialect != Dialect::File).unwrap_or(node);
        Some((reader.located(name, "members")?, table.condition()))
    };
    let members = members.iter().filter_map(member).collect();
    Some(SetDraft { name, description, members, condition: Table::of(&entry.node).condition() })
}
