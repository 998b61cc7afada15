//! The glue between Fluent and `map_errors`. Copy this file into your service.

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use fluent_langneg::{NegotiationStrategy, negotiate_languages};
use status_core::{HttpError, RequestHead, prelude::*};
use unic_langid::LanguageIdentifier;

pub type Bundle = FluentBundle<FluentResource>;

pub fn bundle(language: &str, ftl: &str) -> Bundle {
    let mut bundle = Bundle::new_concurrent(vec![language.parse().expect("a language tag")]);
    bundle.add_resource(FluentResource::try_new(ftl.into()).expect("valid Fluent")).expect("unique keys");
    // Fluent would put invisible direction marks around each variable.
    bundle.set_use_isolating(false);
    bundle
}

/// Translates `error` into the language that the client prefers. Without a translation, the declared text stays.
pub fn translate(bundles: &[Bundle], error: HttpError, request: &RequestHead) -> HttpError {
    let available: Vec<_> = bundles.iter().map(|bundle| &bundle.locales[0]).collect();
    let requested = by_weight(request.header("accept-language").unwrap_or_default());
    let best = negotiate_languages(&requested, &available, None, NegotiationStrategy::Lookup);
    let bundle = bundles.iter().find(|bundle| best.contains(&&&bundle.locales[0]));
    let translated = bundle.and_then(|bundle| translate_with(bundle, &error));
    let error = translated.unwrap_or_else(|| error.with_header("Content-Language", "en"));
    error.with_header("Vary", "Accept-Language")
}

/// Returns `None` if the bundle has no text for the error, or if the text needs a field that is missing.
fn translate_with(bundle: &Bundle, error: &HttpError) -> Option<HttpError> {
    let mut fields = FluentArgs::new();
    for (name, value) in error.sent().fields() {
        match value.as_f64() {
            Some(number) => fields.set(name, number),
            None => fields.set(name, value.as_str().map_or_else(|| value.to_string(), String::from)),
        }
    }
    let (texts, mut failures) = (bundle.get_message(error.name())?, Vec::new());
    let mut format = |pattern| bundle.format_pattern(pattern, Some(&fields), &mut failures);
    let mut translated = error.clone().with_title(format(texts.value()?));
    if let Some(message) = texts.get_attribute("message") {
        translated = translated.with_message(format(message.value()));
    }
    failures.is_empty().then(|| translated.with_header("Content-Language", &bundle.locales[0]))
}

/// Lists the accepted languages, best first. The parser of fluent-langneg would ignore the weights.
fn by_weight(header: &str) -> Vec<LanguageIdentifier> {
    let parse = |item: &str| {
        let (language, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        Some((language.trim().parse().ok()?, weight.split_once('=')?.1.trim().parse::<f32>().ok()?))
    };
    let mut languages: Vec<_> = header.split(',').filter_map(parse).filter(|item| item.1 > 0.0).collect();
    languages.sort_by(|a, b| b.1.total_cmp(&a.1));
    languages.into_iter().map(|(language, _)| language).collect()
}
