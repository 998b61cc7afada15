//! Converts an XML body to a JSON value, so that one table of APIs reads both.
//!
//! An element becomes its text, or an object of its children by their local names. Children of one name are
//! a list, and so is an element whose children are all `<i>` (RFC 9457, appendix B).

use alloc::string::String;
use alloc::vec::Vec;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;
use serde_json::{Map, Value};

use super::html;

/// Deeper elements are left out, because a `Value` is walked and dropped by recursion.
const MAX_DEPTH: usize = 32;

#[derive(Default)]
struct Element {
    name: String,
    text: String,
    children: Map<String, Value>,
}

/// Returns the name of the root and its children. A broken or cut document gives the elements that were complete.
///
/// Returns `None` for an HTML page, for other text that is not XML, and for a root without children.
pub(super) fn parse(text: &str) -> Option<(String, Map<String, Value>)> {
    if !text.starts_with('<') || html::is_page(text) {
        return None;
    }
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    let mut open: Vec<Element> = Vec::new();
    let mut too_deep = 0_usize;
    loop {
        match (reader.read_event(), open.len()) {
            (Ok(Event::Eof) | Err(_), _) => break,
            (Ok(Event::Start(_)), MAX_DEPTH) => too_deep += 1,
            (Ok(Event::End(_)), _) if too_deep > 0 => too_deep -= 1,
            (Ok(Event::Start(start)), _) => {
                open.push(Element { name: start.local_name().into_inner().into(), ..Element::default() })
            }
            (Ok(Event::End(_)), 1) => break,
            (Ok(Event::End(_)), _) => close(&mut open),
            (Ok(event), depth @ 1..) if too_deep == 0 => push_text(&event, &mut open[depth - 1].text),
            _ => {}
        }
    }
    while let [_, .., unfinished] = &mut open[..] {
        unfinished.text.clear();
        close(&mut open);
    }
    open.pop().filter(|root| !root.children.is_empty()).map(|root| (root.name, root.children))
}

fn push_text(event: &Event<'_>, text: &mut String) {
    match event {
        Event::Text(part) => *text += &part.xml10_content(),
        Event::CData(part) => *text += &part.xml10_content(),
        Event::GeneralRef(reference) => {
            let name = reference.xml10_content();
            match (reference.resolve_char_ref(), resolve_xml_entity(&name)) {
                (Ok(Some(character)), _) => text.push(character),
                (_, Some(predefined)) => *text += predefined,
                // A declared entity could name a file or expand to gigabytes, so it stays as written.
                _ => text.extend(["&", &name, ";"]),
            }
        }
        _ => {}
    }
}

/// Moves the innermost open element into its parent.
fn close(open: &mut Vec<Element>) {
    let (Some(Element { name, text, mut children }), Some(parent)) = (open.pop(), open.last_mut()) else {
        return;
    };
    let value = match (children.len(), children.get_mut("i")) {
        (0, _) => Value::String(text.trim().into()),
        (1, Some(items)) => items.take(),
        _ => Value::Object(children),
    };
    match parent.children.get_mut(&name) {
        Some(Value::Array(siblings)) => siblings.push(value),
        Some(first) => *first = Value::Array(alloc::vec![first.take(), value]),
        None if name == "i" => drop(parent.children.insert(name, Value::Array(alloc::vec![value]))),
        None => drop(parent.children.insert(name, value)),
    }
}
