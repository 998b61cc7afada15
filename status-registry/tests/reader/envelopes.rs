//! The rules for envelopes and for `[errors]`, and the warnings, with what each says.

use status_registry::source::Source;
use status_registry::{builtin, check_source, lint};

use crate::mistakes;

const API: &str = "[registry]\nenvelope = 'api'\n[envelopes.api]\n";
const TWINS: &str = "[errors]\nLate = 409\nEarly = 409\n[sets]\nAll = ['Late', 'Early']\n";

/// A rule, and a file that breaks only that one. A line `A` opens the file's envelope, and `T` is a set of two 409s.
#[rustfmt::skip]
const MISTAKES: &[(&str, &str)] = &[
    ("an unknown slot", "A\napp_codes = 'snake_case'\nbody = { code = '{cod}' }\nT"),
    ("an unknown slot in text", "A\nbody = 'see {link} for {message}'"),
    ("an unknown slot in a header", "A\nbody = '{message}'\nheaders = { X-Id = '{errorid}' }"),
    ("a slot of an issue in the body", "A\nbody = { at = '{pointer}' }"),
    ("the issues in an issue", "A\nbody = '{issues}'\nissue = { all = '{issues}' }"),
    ("a lone brace", "A\nbody = { a = '{message' }"),
    ("an unknown cast", "A\nbody = { a = '{code:int}' }"),
    ("a cast in text", "A\nbody = { a = 'E{code:number}' }"),
    ("a number that never is one", "A\nbody = { a = '{title:number}' }"),
    ("a value that JSON lacks", "A\nbody = { a = nan }"),
    ("a spread of no object", "A\nbody = { '...' = '{message}' }"),
    ("no body", "A\napp_codes = 'snake_case'\nT"),
    ("an unknown key", "A\nbody = '{message}'\ncontent-type = 'text/plain'"),
    ("an unknown case", "A\nbody = '{code}'\napp_codes = 'camelCase'"),
    ("an unknown envelope", "registry.envelope = 'opnai'\nT\n[[error]]\nname = 'A'\nstatus = 400\nfields.type = 'u8'"),
    ("an unknown envelope of an error", "[errors]\nLate = { status = 409, envelope = 'ours' }"),
    ("an unknown base", "A\nextends = 'strip'\nbody = { type = '{constants.type}' }"),
    ("a base that comes later", "A\nextends = 'base'\nT\n[envelopes.base]\nbody = '{name}'"),
    ("an unknown constant in a slot", "A\nconstants = { kind = 'a' }\nbody = '{constants.kinds}'"),
    ("a constant without a value", "A\nbody = '{constants.kind}'"),
    ("an unknown constant of an error", "A\nextends = 'openai'\n[errors]\nLate = { status = 409, constants = { typ = 'a' } }"),
    ("an unknown constant of a rule", "A\nextends = 'openai'\nby_status.409.constants = { typ = 'a' }"),
    ("a constant that is a list", "A\nconstants = { kind = ['a'] }\nbody = '{constants.kind}'"),
    ("a field that collides", "A\nextends = 'stripe'\n[errors]\nLate = { status = 409, fields = { message = 'String' } }"),
    ("a renamed field that collides", "A\nextends = 'oauth2'\n[errors.Late]\nstatus = 409\nfields.a = { type = 'u8', rename = 'error' }"),
    ("a common field that collides", "[registry]\nenvelope = 'matrix'\ncommon_fields = { errcode = 'u8' }\n[errors]\nLate = 409\nLost = 404"),
    ("a code that is no number", "A\nbody = '{code:number}'\n[errors]\nLate = { status = 409, app_code = 'E1' }"),
    ("a code with a leading zero", "A\nbody = '{code:number}'\n[errors]\nLate = { status = 409, app_code = '007' }"),
    ("a name as a number", "A\nbody = '{code:number}'\napp_codes = 'snake_case'\n[errors]\nLate = 409"),
    ("a rule's code that is no number", "A\nbody = '{code:number}'\nby_status.4xx.app_code = 'bad'\n[errors]\nLate = 409"),
    ("a constant that is no number", "A\nbody = '{constants.n:number}'\nconstants = { n = 'one' }"),
    ("a header name that is not HTTP", "A\nbody = '{message}'\nheaders = { 'X Code' = '{code}' }"),
    ("a header value that is not HTTP", "A\nbody = '{message}'\nheaders = { X-Code = \"{code}\\r\\nX: y\" }"),
    ("a header that frames the body", "A\nbody = '{message}'\nheaders = { Content-Type = 'text/plain' }"),
    ("one header twice", "A\nbody = '{message}'\nheaders = { X-Code = '{code}', x-code = '{name}' }"),
    ("no media type", "A\nbody = '{message}'\ncontent_type = 'json'"),
    ("a media type that is not HTTP", "A\nbody = '{message}'\ncontent_type = \"text/plain\\nX: y\""),
    ("JSON labelled as a page", "A\nbody = { a = '{message}' }\ncontent_type = 'text/html'"),
    ("nesting past the limit", "A\nbody = [[[[[[[[[[[[[[[[['{code}']]]]]]]]]]]]]]]]]"),
    ("a rule for no status", "A\nbody = '{code}'\nby_status.40x.app_code = 'a'"),
    ("one rule twice", "A\nbody = '{code}'\nby_status.5xx.app_code = 'a'\nby_status.5XX.app_code = 'b'"),
    ("a short error with a name for a code", "[errors]\nLate = 'Conflict'"),
    ("a short error without a status", "[errors]\nLate = { app_code = 'late' }"),
    ("a short error with a second name", "[errors]\nLate = { name = 'Early', status = 409 }"),
    ("a short error and a long one of one name", "[errors]\nLate = 409\n[[error]]\nname = 'late'\nstatus = 410\ntype = '/a'"),
    ("short errors as a list", "[[errors]]\nname = 'Late'\nstatus = 409"),
];

#[rustfmt::skip]
const WARNINGS: &[(&str, &str)] = &[
    ("lookalikes without a code", "registry.envelope = 'text'\nT"),
    ("lookalikes with the code of their status", "registry.envelope = 'anthropic'\nT"),
    ("a lookalike of a standard error", "registry.envelope = 'matrix'\nerrors.Lost = 404\nsets.All = ['Lost', 'NotFound']"),
    ("a code that another has from its name", "registry.envelope = 'openai'\nerrors.Lost = { status = 410, app_code = 'gone' }\nsets.All = ['Lost', 'Gone']"),
    ("a standard error's name as a number", "A\nbody = '{code:number}'\napp_codes = 'snake_case'\n[sets]\nAll = ['Gone']"),
    ("a replaced error with a required field", "[errors]\nForbidden = { status = 403, fields = { scope = 'String' } }"),
    ("a replaced error with its own title", "registry.include = [403]\n[errors]\nForbidden = { status = 403, title = 'No entry' }"),
    ("the same in an envelope that has the type", "A\nextends = 'problem'\n[errors]\nForbidden = { status = 403, title = 'No entry' }"),
    ("a required field that is not sent", "registry.envelope = 'openai'\nerrors.Denied = { status = 403, fields.user = 'u64' }"),
    ("a slot for a field that no error has", "A\nbody = { id = '{fields.usr}' }\n[errors]\nDenied = { status = 403, fields.user = 'Option<u64>' }"),
];

#[rustfmt::skip]
const SOUND: &[&str] = &[
    "registry.envelope = 'openai'\nT",
    "registry.envelope = 'problem'\nT",
    "A\nextends = 'openai'\n[errors]\nLate = { status = 409, fields.wait = { type = 'u8', header = 'X-Wait' } }",
    "A\nbody = { id = '{fields.declared_in_rust}' }",
    "A\nbody = '{title}'\nT",
    "A\nextends = 'text'\napp_codes = 'kebab-case'\nheaders = { X-Code = '{code}' }\nT",
    "registry.envelope = 'text'\nerrors = { Late = 409, Early = 409, Lost = 404 }\nsets.Some = ['Late', 'Lost']",
    "registry.envelope = 'azure'\nerrors.Late = { status = 409, fields = { status = 'u8', type = 'u8', code = 'u8' } }",
    "registry.envelope = 'stripe'\nerrors.Late = { status = 409, fields.code = { type = 'u8', private = true } }",
    "A\nbody = '{code:number}'\nby_status.4xx.app_code = 1\n[errors]\nLate = { status = 409, app_code = -7 }\n[sets]\nAll = ['Gone']",
    "A\nbody = '{constants.kind}'\nby_status.5xx.constants = { kind = 'ours' }",
    "[errors]\nForbidden = { status = 403, fields = { scope = 'Option<String>' } }",
    "[errors]\nForbidden = { status = 403, title = 'No entry', type = '/problems/no-entry' }",
    "registry.envelope = 'openai'\n[errors]\nForbidden = { status = 403, title = 'No entry' }",
];

/// The mistakes and the warnings of a case.
fn remarks(case: &str) -> [Vec<String>; 2] {
    let line = |line| match line {
        "A" => API.to_owned(),
        "T" => TWINS.to_owned(),
        line => format!("{line}\n"),
    };
    let source = Source::new("errors.toml", &case.lines().map(line).collect::<String>());
    let checked = check_source(&source);
    [checked.diagnostics, lint::warnings(&checked.registry)]
        .map(|found| found.iter().map(|remark| remark.render(&source)).collect())
}

fn report(cases: &[(&str, &str)], counts: [usize; 2]) -> String {
    let section = |(rule, case): &(&str, &str)| {
        let found = remarks(case);
        assert_eq!(found.each_ref().map(Vec::len), counts, "{rule}: {found:#?}");
        format!("# {rule}\n{}\n\n", found.concat()[0])
    };
    cases.iter().map(section).collect()
}

#[test]
fn each_mistake_gives_one_message_and_no_warning() {
    insta::assert_snapshot!(report(MISTAKES, [1, 0]));
}

#[test]
fn each_warning_has_its_place_and_its_cure() {
    insta::assert_snapshot!(report(WARNINGS, [0, 1]));
}

#[test]
fn what_only_resembles_a_mistake_passes() {
    for case in SOUND {
        assert_eq!(remarks(case).concat(), [""; 0], "{case}");
    }
    assert_eq!(mistakes(builtin::envelopes_source().text()), [""; 0]);
}

/// The checker has these names in a list of its own, so that most registries need not parse the presets.
#[test]
fn the_names_reserved_without_an_envelope_are_the_members_of_the_preset_problem() {
    let members = builtin::preset("problem").unwrap().taken_names().join("`, `");
    let found = mistakes("errors.Late = { status = 409, fields.title = 'u8' }");
    assert!(found[0].ends_with(&format!("reserved are `{members}`")), "{found:#?}");
}
