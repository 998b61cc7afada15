//! The `#[http(…)]` attributes of a type, a variant or a field.

use proc_macro2::{Ident, Span, TokenTree};
use status_registry::suggest;
use status_registry::tree::{Entry, Node, Value};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta, Path, Token};

use super::super::{Written, entry, is_punct, split, values};

const HELP: &str = "write keys and values, as in `#[http(status = 404, app_code = \"no_user\")]`";

/// The keys whose value is a path.
const PATH_KEYS: [&str; 2] = ["as", "crate"];

/// Each key is taken out by whatever gives it its meaning.
#[derive(Default)]
pub(super) struct Marks {
    pub entries: Vec<Entry>,
    paths: Vec<(Ident, Path)>,
    doc_lines: Vec<LitStr>,
    /// Where the first key is, even if it was wrong.
    pub first: Option<Span>,
}

impl Marks {
    pub fn read(attributes: &[Attribute], keys: &[&str], owner: &str, written: &mut Written) -> Self {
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
                        marks.add(item, keys, owner, written);
                    }
                }
                other if other.path().is_ident("http") => {
                    written.refuse(other.span(), "expected `#[http(…)]`", HELP)
                }
                _ => {}
            }
        }
        marks
    }

    fn add(&mut self, item: Vec<TokenTree>, keys: &[&str], owner: &str, written: &mut Written) {
        let Some(first) = item.first() else { return };
        self.first.get_or_insert(first.span());
        let Some((key, value)) = written.each(vec![item], HELP, mark).pop() else { return };
        let name = key.unraw().to_string();
        if !keys.contains(&name.as_str()) {
            let near =
                if name == "code" { Some("app_code") } else { suggest::nearest(&name, keys.iter().copied()) };
            let help = match near.filter(|near| keys.contains(near)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("the keys are `{}`", keys.join("`, `")),
            };
            written.refuse(key.span(), &format!("unknown key `{name}` on {owner}"), &help);
        } else if self.entries.iter().any(|entry| entry.key == name)
            || self.paths.iter().any(|(own, _)| *own == key)
        {
            written.refuse(key.span(), &format!("`{name}` is given twice"), "remove one of them");
        } else {
            match value {
                MarkValue::Node(node) => {
                    self.entries.push(Entry { key: name, key_span: written.place(key.span()), node })
                }
                MarkValue::Path(path) => self.paths.push((key, path)),
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn take(&mut self, key: &str) -> Option<Entry> {
        self.entries.iter().position(|entry| entry.key == key).map(|index| self.entries.remove(index))
    }

    pub fn take_path(&mut self, key: &str) -> Option<Path> {
        self.paths.iter().position(|(own, _)| own == key).map(|index| self.paths.remove(index).1)
    }

    /// Where it stands, if it is set.
    pub fn take_flag(&mut self, key: &str, written: &mut Written) -> Option<Span> {
        let entry = self.take(key)?;
        let Value::Bool(is_set) = entry.node.value else {
            written.refuse(
                written.span(entry.node.span),
                &format!("`{key}` takes no value"),
                &format!("write `#[http({key})]`"),
            );
            return None;
        };
        is_set.then(|| written.span(entry.key_span))
    }

    /// What `description` says, or else the doc comments.
    pub fn description(&mut self, written: &mut Written) -> Option<Entry> {
        self.take("description").or_else(|| {
            let text = self.doc_lines.iter().map(LitStr::value).collect::<Vec<_>>().join("\n");
            Some(entry("description", written.node(self.doc_lines.first()?.span(), Value::Text(text))))
        })
    }

    pub fn refuse_rest(self, reason: &str, written: &mut Written) {
        let entries = self.entries.into_iter().map(|entry| (entry.key, written.span(entry.key_span)));
        let rest: Vec<_> =
            entries.chain(self.paths.into_iter().map(|(key, _)| (key.to_string(), key.span()))).collect();
        for (key, span) in rest {
            written.refuse(span, &format!("`{key}` has no effect here: {reason}"), "remove it");
        }
    }
}

enum MarkValue {
    Node(Node),
    Path(Path),
}

fn mark(input: ParseStream<'_>, written: &mut Written) -> syn::Result<(Ident, MarkValue)> {
    let key = input.call(Ident::parse_any)?;
    if !PATH_KEYS.iter().any(|path_key| key == path_key) {
        return Ok((key.clone(), MarkValue::Node(values::after_key(input, key.span(), written)?)));
    }
    input.parse::<Token![=]>()?;
    let path = if input.peek(LitStr) {
        input.parse::<LitStr>()?.parse_with(Path::parse_mod_style)
    } else {
        input.call(Path::parse_mod_style)
    };
    Ok((key, MarkValue::Path(path?)))
}
