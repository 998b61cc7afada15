//! Writes the rustdoc of an envelope.

use status_registry::markdown::{code, fenced, table};
use status_registry::model::{Constants, Envelope};
use status_registry::source::Source;
use status_registry::{bodies, check_source, envelope_json, json};

use super::{Docs, Page};

const EXAMPLE: &str =
    "errors.NameTaken = { status = 409, message = 'the name {name} is taken', fields.name = 'String' }";

impl Docs<'_> {
    pub fn envelope(&self, envelope: &Envelope) -> String {
        let mut page = Page::default();
        page.block(self.prose(envelope.description.as_ref()));
        page.block(format!(
            "The envelope {}, which is sent as {}.",
            code(&envelope.name),
            code(&envelope.content_type)
        ));

        let mut example = check_source(&Source::new("example", EXAMPLE)).registry;
        (example.envelopes, example.envelope) = (vec![envelope.clone()], Some(0));
        let body = bodies::example_block(&example.adopted(&example.errors[0]), &example);
        page.section(
            "Example",
            format!("A 409 called `NameTaken`, with a message and the field `name`:\n\n{body}"),
        );

        let template = |label: &str, shape| {
            format!("{label}:\n\n{}", fenced("json", &envelope_json::for_reading(shape)))
        };
        page.section("Template", template("The body", &envelope.body));
        page.block(
            envelope.body_with_issues.as_ref().map(|body| template("The body of an error with issues", body)),
        );
        let has_issues = envelope.slots().contains(&&status_registry::model::Slot::Issues);
        page.block(has_issues.then(|| template("Each issue", &envelope.issue)));
        let headers = envelope
            .headers
            .iter()
            .map(|(name, value)| code(&format!("{name}: {}", json::text_of(&envelope_json::shape(value)))));
        page.block(
            Some(headers.collect::<Vec<_>>().join(", "))
                .filter(|list| !list.is_empty())
                .map(|list| format!("Headers: {list}.")),
        );
        page.section("Codes", codes(envelope));
        page.finish()
    }
}

fn codes(envelope: &Envelope) -> String {
    let constants = |constants: &Constants| {
        constants.iter().map(|(name, json)| code(&format!("{name} = {json}"))).collect::<Vec<_>>().join(", ")
    };
    let rule = |rule: &status_registry::model::Rule| {
        vec![rule.key(), rule.app_code.as_deref().map(code).unwrap_or_default(), constants(&rule.constants)]
    };
    let from_name =
        envelope.app_codes.map(|case| format!("the name in {}", code(case.word()))).unwrap_or_default();
    let mut rows: Vec<Vec<String>> = envelope.by_status.iter().map(rule).collect();
    if !from_name.is_empty() || !envelope.constants.is_empty() {
        rows.push(vec!["any".to_owned(), from_name, constants(&envelope.constants)]);
    }
    if rows.is_empty() {
        return String::new();
    }
    let lead =
        "What an error does not declare comes from the first row that fits its status and has a value.";
    format!("{lead}\n\n{}", table(&["Status", "App code", "Constants"], rows))
}
