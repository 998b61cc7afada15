//! Reads the `#[http(…)]` attributes of a type, a variant or a field.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use status_registry::suggest;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, ExprPath, Lit, LitStr, Meta, Path, Token};

use super::super::attributes::flattened;
use super::super::{InputSyntax, is_punct, split, values};

const HELP: &str = "write keys and values, as in `#[http(status = 404, app_code = \"no_user\")]`";

/// The keys of one item. The code that understands a key takes it out, so the remaining keys can be reported.
#[derive(Default)]
pub(super) struct Marks {
    pub entries: Vec<Entry>,
    paths: Vec<(Ident, TokenStream)>,
    doc_lines: Vec<LitStr>,
    /// How many keys were written, including the invalid ones.
    pub written_count: usize,
}

impl Marks {
    pub fn read(attributes: &[Attribute], keys: &[&str], owner: &str, syntax: &mut InputSyntax) -> Self {
        let mut marks = Marks::default();
        for attribute in attributes {
            match &attribute.meta {
                Meta::NameValue(doc) if doc.path.is_ident("doc") => {
                    if let Expr::Lit(ExprLit { lit: Lit::Str(line), .. }) = &doc.value {
                        marks.doc_lines.push(syn::LitStr::new(&line.value(), line.span()));
                    }
                }
                Meta::List(list) if list.path.is_ident("http") => {
                    for item in split(list.tokens.clone(), |token| is_punct(token, ',')) {
                        marks.add(item, keys, owner, syntax);
                    }
                }
                other if other.path().is_ident("http") => {
                    syntax.refuse(other.span(), "expected `#[http(…)]`", HELP)
                }
                _ => {}
            }
        }
        marks
    }

    fn add(&mut self, item: Vec<TokenTree>, keys: &[&str], owner: &str, syntax: &mut InputSyntax) {
        self.written_count += usize::from(!item.is_empty());
        // The key comes first, because only a known key says how its value is read.
        if let Some(TokenTree::Ident(key)) = flattened(item.iter().cloned().collect()).first() {
            let name = key.unraw().to_string();
            if !keys.contains(&name.as_str()) {
                let meant = if name == "code" && keys.contains(&"app_code") { "app_code" } else { &name };
                let help = suggest::help(meant, keys, "the keys are");
                return syntax.refuse(key.span(), &format!("unknown key `{name}` on {owner}"), &help);
            }
        }
        let Some((key, value)) = syntax.each(vec![item], HELP, mark).pop() else { return };
        let name = key.unraw().to_string();
        if self.has(&name) {
            syntax.refuse(key.span(), &format!("`{name}` is given twice"), "remove one of them");
        } else {
            match value {
                MarkValue::Node(node) => {
                    self.entries.push(Entry { key: name, key_span: syntax.place(key.span()), node })
                }
                MarkValue::Path(path) => self.paths.push((key, path)),
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty() && self.paths.is_empty()
    }

    pub fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|entry| entry.key == key) || self.paths.iter().any(|(own, _)| own == key)
    }

    pub fn take(&mut self, key: &str) -> Option<Entry> {
        self.entries.iter().position(|entry| entry.key == key).map(|index| self.entries.remove(index))
    }

    pub fn path(&self, key: &str) -> Option<TokenStream> {
        self.paths.iter().find(|(own, _)| own == key).map(|(_, path)| path.clone())
    }

    pub fn take_path(&mut self, key: &str) -> Option<TokenStream> {
        self.paths.iter().position(|(own, _)| own == key).map(|index| self.paths.remove(index).1)
    }

    /// Takes a key that is `true` or `false`. Returns its value and its span.
    pub fn take_bool(&mut self, key: &str, syntax: &mut InputSyntax) -> Option<(bool, Span)> {
        let entry = self.take(key)?;
        let Value::Bool(value) = entry.node.value else {
            let message = format!("`{key}` takes only `true` or `false`");
            let help = format!("write `#[http({key})]` or `#[http({key} = false)]`");
            syntax.refuse_at(entry.node.span, &message, &help);
            return None;
        };
        Some((value, syntax.span(entry.key_span)))
    }

    /// Takes a key that needs no value. Returns its span, if it is set.
    pub fn take_flag(&mut self, key: &str, syntax: &mut InputSyntax) -> Option<Span> {
        self.take_bool(key, syntax).and_then(|(is_set, span)| is_set.then_some(span))
    }

    /// Takes the key `statuses`, which is one status or a list. Returns nothing if the key is not there.
    pub fn take_statuses(&mut self, syntax: &mut InputSyntax) -> Vec<u16> {
        let Some(Entry { node, .. }) = self.take("statuses") else { return Vec::new() };
        let status = |node: &Node| match node.value {
            Value::Integer(status @ 400..=999) => u16::try_from(status).ok(),
            _ => {
                let message = "`statuses` takes numbers from 400 to 999";
                syntax.refuse_at(node.span, message, "write `statuses = [402, 429]`");
                None
            }
        };
        match &node.value {
            Value::List(items) if !items.is_empty() => items.iter().filter_map(status).collect(),
            _ => [&node].into_iter().filter_map(status).collect(),
        }
    }

    /// Takes the key `description`, or else makes that key from the doc comments.
    pub fn description(&mut self, syntax: &mut InputSyntax) -> Option<Entry> {
        self.take("description").or_else(|| syntax.description(&self.doc_lines))
    }

    /// Reports and removes every remaining key that is not in `allowed`.
    pub fn refuse_all_but(&mut self, allowed: &[&str], reason: &str, syntax: &mut InputSyntax) {
        let keys = self.entries.iter().map(|entry| entry.key.clone());
        let keys: Vec<String> = keys.chain(self.paths.iter().map(|(key, _)| key.to_string())).collect();
        keys.iter()
            .filter(|key| !allowed.contains(&key.as_str()))
            .for_each(|key| self.refuse(key, reason, syntax));
    }

    /// Reports and removes `key`, if it is there.
    pub fn refuse(&mut self, key: &str, reason: &str, syntax: &mut InputSyntax) {
        let of_path =
            self.paths.iter().position(|(own, _)| own == key).map(|index| self.paths.remove(index).0.span());
        if let Some(span) = self.take(key).map(|entry| syntax.span(entry.key_span)).or(of_path) {
            syntax.refuse(span, &format!("`{key}` has no effect here: {reason}"), "remove it");
        }
    }
}

enum MarkValue {
    Node(Node),
    Path(TokenStream),
}

fn mark(input: ParseStream<'_>, syntax: &mut InputSyntax) -> syn::Result<(Ident, MarkValue)> {
    let key = input.call(Ident::parse_any)?;
    let parse = match key.to_string().as_str() {
        "as" | "crate" => item_path,
        "status_with" | "app_code_with" | "message_with" | "map" | "inspect" => function_path,
        _ => return Ok((key.clone(), MarkValue::Node(values::after_key(input, key.span(), syntax)?))),
    };
    input.parse::<Token![=]>()?;
    // serde takes a path as a string, so people write that by habit.
    let path = if input.peek(LitStr) { input.parse::<LitStr>()?.parse_with(parse) } else { parse(input) };
    Ok((key, MarkValue::Path(path?)))
}

fn item_path(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    input.call(Path::parse_mod_style).map(ToTokens::into_token_stream)
}

fn function_path(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let expected = input.error("expected the path of a function, such as `Self::log`");
    input.parse::<ExprPath>().map(ToTokens::into_token_stream).map_err(|_| expected)
}
