//! Writes the rustdoc of an envelope.

use status_registry::markdown::{code, table};
use status_registry::model::{Envelope, Word};
use status_registry::source::Source;
use status_registry::{bodies, check_source, envelope_json, facts};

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
        example.envelopes = vec![envelope.clone()];
        example.envelope = Some(0);
        let body = bodies::example_block(&example.adopted(&example.errors[0]), &example);
        page.section(
            "Example",
            format!("A 409 called `NameTaken`, with a message and the field `name`:\n\n{body}"),
        );

        let templates = envelope_json::template_blocks(envelope).into_iter();
        let templates: Vec<String> = templates.map(|(title, block)| format!("{title}:\n\n{block}")).collect();
        page.section("Template", templates.join("\n\n"));
        let headers = envelope_json::header_spans(envelope);
        if !headers.is_empty() {
            page.block(format!("Headers: {}.", headers.join(", ")));
        }
        page.section("Codes", codes(envelope));
        page.finish()
    }
}

fn codes(envelope: &Envelope) -> String {
    let mut rows = Vec::new();
    for rule in envelope.by_status.iter() {
        let app_code = rule.app_code.as_deref().map(code).unwrap_or_default();
        rows.push(vec![rule.key(), app_code, facts::constants(&rule.constants)]);
    }
    let from_name =
        envelope.app_codes.map(|case| format!("the name in {}", code(case.word()))).unwrap_or_default();

    if !from_name.is_empty() || !envelope.constants.is_empty() {
        rows.push(vec!["any".to_owned(), from_name, facts::constants(&envelope.constants)]);
    }
    if rows.is_empty() {
        return String::new();
    }
    let lead =
        "What an error does not declare comes from the first row that fits its status and has a value.";
    format!("{lead}\n\n{}", table(&["Status", "App code", "Constants"], rows))
}
