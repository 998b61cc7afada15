//! `http-status diff` on registries that name envelopes.

use crate::{command, output};

const OLD: &str = "[registry]
envelope = 'api'
domain = 'a.example'
[envelopes.api]
app_codes = 'snake_case'
constants = { kind = 'request', unsent = 1 }
body = { v = 1, error = { code = '{code}', kind = '{constants.kind}', text = '{detail}', at = '{fields.at}' }, all = ['{status}'] }
headers = { X-Code = '{code}' }
by_status.5xx = { app_code = 'internal' }
[errors]
Late = { status = 409, fields = { at = 'u8', by = 'u16' } }
Early = 409
Full = { status = 422, app_code = 'full', constants = { kind = 'system' } }
Broken = 500
[sets]
All = ['Late', 'Gone']
";

/// What is replaced, and by what.
#[rustfmt::skip]
const BREAKS: &[(&str, &str)] = &[
    ("v = 1, error = { code = '{code}',", "v = 1, code = '{code}', error = {"),
    ("v = 1, ", ""),
    ("v = 1", "v = 2"),
    ("'{status}'", "'{status:text}'"),
    ("'{status}'", "'{status}', '{title}'"),
    ("'{fields.at}'", "'{fields.at:null}'"),
    ("['{status}']", "{ status = '{status}' }"),
    ("app_codes", "body_with_issues = '{issues}'\napp_codes"),
    ("kind = 'request'", "kind = 'client'"),
    ("kind = 'system'", "kind = 'disk'"),
    ("by_status", "by_status.409.constants.kind = 'race'\nby_status"),
    ("app_codes", "content_type = 'application/vnd.api+json'\napp_codes"),
    ("X-Code = '{code}'", ""),
    ("X-Code = '{code}'", "X-Code = '{name}'"),
    ("snake_case", "UPPER_SNAKE"),
    ("app_codes = 'snake_case'", ""),
    ("'internal'", "'oops'"),
    ("by_status", "by_status.410.app_code = 'away'\nby_status"),
    ("Early = 409", "Early = { status = 409, app_code = 'soon' }"),
    ("Early = 409", "Soon = { status = 409, type = '/problems/early' }"),
    ("Early = 409", "Soon = 409"),
    ("Early = 409", "Early = { status = 409, grpc = 'ALREADY_EXISTS' }"),
    ("a.example", "b.example"),
    ("at = 'u8'", "at = 'String'"),
    ("Early = 409", "Early = { status = 409, envelope = 'text', app_code = 'early' }"),
    ("envelope = 'api'", ""),
];

#[rustfmt::skip]
const HARMLESS: &[(&str, &str)] = &[
    ("v = 1", "v = 1, id = '{error_id}'"),
    ("code = '{code}', kind = '{constants.kind}'", "kind = '{constants.kind}', code = '{code}'"),
    ("'{detail}'", "'{message}'"),
    ("code = '{code}'", "code = '{code:text}'"),
    ("X-Code = '{code}'", "x-code = '{code}', X-Id = '{error_id}'"),
    ("app_codes", "content_type = 'Application/JSON'\nissue = '{path}'\napp_codes"),
    ("unsent = 1", "unsent = 2"),
    ("by_status", "by_status.418.app_code = 'tea'\nby_status"),
    ("by_status", "by_status.409.constants.kind = 'request'\nby_status"),
    ("Early = 409", "Early = { status = 409, app_code = 'early', grpc = 'ABORTED' }"),
    ("Early = 409", "Soon = { status = 409, app_code = 'early' }"),
    ("domain", "type_base = '/other/'\ndomain"),
    (", by = 'u16'", ""),
    ("by = 'u16'", "by = 'Option<String>'"),
    ("api", "ours"),
];

#[track_caller]
fn diff(old: &str, new: &str, status: i32) -> String {
    assert_ne!(old, new);
    let folder = tempfile::tempdir().unwrap();
    let files = [("old.toml", old), ("new.toml", new)].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    });
    let text = output(command(&["diff"]).args(files), status);
    assert!(text.contains("breaking change"), "{text}");
    text
}

fn report(cases: &[(&str, &str)], status: i32) -> String {
    let section = |(from, to): &(&str, &str)| {
        format!("# {from:?} to {to:?}\n{}\n", diff(OLD, &OLD.replace(from, to), status))
    };
    cases.iter().map(section).collect::<String>().replace("\n\n", "\n")
}

#[test]
fn what_a_client_reads_cannot_change() {
    insta::assert_snapshot!(report(BREAKS, 1));
}

#[test]
fn what_no_client_reads_can() {
    insta::assert_snapshot!(report(HARMLESS, 0));
}

#[test]
fn naming_an_envelope_is_a_break_unless_it_sends_the_problem_document() {
    let under = |name: &str| format!("registry.envelope = '{name}'\nerrors.Late = 409");
    assert!(diff("errors.Late = 409", &under("openai"), 1).contains("registry: envelope openai named"));
    assert!(diff(&under("openai"), &under("stripe"), 1).contains("envelope changed from openai to stripe"));
    diff("errors.Late = 409", &under("problem"), 0);
}

#[test]
fn a_rename_is_a_break_where_the_name_is_sent() {
    let old = "registry.envelope = 'a'\nenvelopes.a.body = '{name}'\nerrors.Late = { status = 409, type = '/late' }";
    assert!(diff(old, &old.replace("Late", "Tardy"), 1).contains("renamed to Tardy, and the name is sent"));
}

#[test]
fn an_envelope_that_only_rust_code_names_is_judged_too() {
    let old = "[envelopes.a]\nbody = '{issues}'\nissue = { at = '{path}' }";
    assert!(diff(old, &old.replace("{path}", "{pointer}"), 1).contains("`at` of the issue changed"));
}

#[test]
fn one_change_to_an_envelope_is_one_line_however_many_errors_it_reaches() {
    let errors: String = (0..288).map(|index| format!("Error{index} = 400\n")).collect();
    let old = OLD.replace("[sets]", &(errors + "[sets]"));
    for (from, to) in [("snake_case", "UPPER_SNAKE"), ("'request'", "'client'"), ("v = 1", "v = 2")] {
        assert!(diff(&old, &old.replace(from, to), 1).contains("\n1 breaking change, no compatible"), "{to}");
    }
    for (from, to, status) in [("envelope = 'api'", "", 1), ("domain", "type_base = '/other/'\ndomain", 0)] {
        let text = diff(&old, &old.replace(from, to), status);
        assert!(text.lines().count() < 40, "{text}");
    }
}
