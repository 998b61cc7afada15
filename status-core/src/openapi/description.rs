//! Turns the facts of an error into its description, which adds the schema and an example of the body.

use alloc::vec::Vec;

use serde_json::Value;

use super::{facts, schema};
use crate::envelope::format::{Format, Syntax};
use crate::envelope::parse;
use crate::envelopes;
use crate::error::context::{Data, HeldFormat};
use crate::error::descriptions::Descriptions;
use crate::error::view::{Kind, View};
use crate::render::body;

/// Returns the description of each error that a type may be sent as. `describe` is the type's `__describe`.
pub fn descriptions_of(describe: fn(&mut Descriptions)) -> Vec<Value> {
    let mut found = Descriptions::default();
    describe(&mut found);
    found
        .errors
        .iter()
        .map(|error| complete(facts::with_additions(error), error.envelope.map(|format| &*format.source)))
        .collect()
}

/// Returns the description of one error. status-registry's `envelope_json::text` writes `envelope`.
pub fn description(facts: &str, envelope: Option<&str>) -> Value {
    complete(facts::parse(facts), envelope)
}

fn complete(mut facts: Value, envelope: Option<&str>) -> Value {
    let held = match envelope {
        Some(source) => HeldFormat::Restored(
            parse::parse(source).expect("status-registry writes a valid envelope").into(),
        ),
        None => HeldFormat::Declared(envelopes::PROBLEM.0),
    };
    let sample = facts::sample_error(&facts);
    let mut data = Data { envelope: Some(held.clone()), ..Data::default() };
    data.notes.app_code = facts["code"].as_str().map(Into::into);
    data.notes.exposed = Some(true);
    let (view, format) = (View::new(Kind::Untyped(&sample), Some(&data)), held.get());

    facts["schema"] = schema::of_error(&facts, view, format);
    facts["example"] = example_body(view, format);
    facts["content_type"] = format.content_type.as_ref().into();
    for (name, _) in &*format.headers {
        facts::add_header(&mut facts, name, "Set by the envelope, where it has a value.".into());
    }
    facts
}

fn example_body(view: View<'_>, format: &Format) -> Value {
    let body = body::text(view);
    match format.syntax_of(&format.body) {
        Syntax::Json => serde_json::from_str(&body).unwrap_or_default(),
        Syntax::Text | Syntax::Markup => body.into(),
    }
}
