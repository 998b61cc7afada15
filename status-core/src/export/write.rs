//! Writes the file. A key is left out where the registry's default gives the same value.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use status_shared::case;
use status_shared::http::host;

use super::entries::{self, Entry};
use super::envelopes::Envelopes;
use super::names;
use super::sets::{Graph, Member, Set};
use super::toml::{self, Section};
use crate::Retry;
use crate::envelope::format::{Cast, Shape, Slot};
use crate::error::descriptions::Descriptions;
use crate::error::http_error::standard_spec;
use crate::error::spec::present;

const HEADING: &str =
    "# Exported from the error types of a service. To update this file, run: STATUS_UPDATE=1 cargo test\n";
const DEFAULT_TYPE_BASE: &str = "/problems/";

pub(super) fn file(walk: &Descriptions) -> String {
    let (mut entries, entry_of) = entries::of_errors(&walk.errors);
    let graph = Graph::new(walk, &entry_of);
    let mut sets = graph.sets(&entries);
    names::assign(&mut sets, &mut entries, &graph);

    let file = File::new(&entries);
    let sections = file.settings().into_iter().chain(file.envelopes.sections());
    let sections =
        sections.chain(entries.iter().filter_map(|entry| file.error(entry))).chain(file.sets(&sets));
    sections.fold(HEADING.into(), |text, section| text + "\n" + &section.0)
}

struct File<'a> {
    entries: &'a [Entry],
    envelopes: Envelopes,
    /// The envelope of the whole file, if every entry has the same one.
    envelope: Option<String>,
    type_base: &'static str,
    domain: Option<&'static str>,
}

/// Returns the value that all the items have.
fn shared<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    let first = items.next()?;
    items.all(|item| item == first).then_some(first)
}

impl<'a> File<'a> {
    fn new(entries: &'a [Entry]) -> Self {
        let envelopes = Envelopes::new(entries.iter().filter_map(Entry::envelope));
        let envelope = shared(entries.iter().map(|entry| envelopes.name_of(entry.envelope()?)))
            .flatten()
            .map(String::from);
        // A client refuses an error of another domain, so types with different domains get none.
        let domain = shared(entries.iter().filter_map(|entry| entry.view.domain()));
        let base_of =
            |entry: &Entry| entry.view.problem_type()?.strip_suffix(&case::kebab(entry.view.name()));
        let bases = entries.iter().filter_map(base_of).filter(|base| base.ends_with(['/', ':', '#']));
        let bases: Vec<&str> = bases.filter(|base| domain.is_some() || host(base).is_none()).collect();
        let type_base = bases
            .iter()
            .copied()
            .rev()
            .max_by_key(|base| bases.iter().filter(|other| *other == base).count());
        File { entries, envelopes, envelope, type_base: type_base.unwrap_or(DEFAULT_TYPE_BASE), domain }
    }

    fn settings(&self) -> Option<Section> {
        let keys = [
            ("type_base", Some(self.type_base).filter(|&base| base != DEFAULT_TYPE_BASE)),
            ("domain", self.domain.filter(|&domain| host(self.type_base) != Some(domain))),
            ("envelope", self.envelope.as_deref()),
        ];
        let mut section = Section::new("[registry]");
        keys.iter().for_each(|(key, text)| section.add(key, text.map(toml::string)));
        keys.iter().any(|(_, text)| text.is_some()).then_some(section)
    }

    /// Returns `None` for a standard error that a set can name as it is.
    fn error(&self, entry: &Entry) -> Option<Section> {
        let (view, status) = (entry.view, entry.view.code().as_u16());
        let standard =
            standard_spec(view.code()).filter(|spec| case::key(spec.name) == case::key(&entry.name));
        let envelope = entry
            .envelope()
            .and_then(|format| self.envelopes.name_of(format))
            .filter(|_| self.envelope.is_none());
        let app_code = app_code(entry);
        if entry.is_standard
            && standard.is_some()
            && entry.fields.is_empty()
            && envelope.is_none()
            && (!entry.has_run_time_code || entry.sends_type())
            && !(entry.has_variants_code && app_code.is_some())
        {
            return None;
        }
        let mut section = Section::new("[[error]]");
        section.add("name", toml::string(&entry.name));
        section.add("status", status.to_string());

        let problem_type = self.problem_type(entry, standard.is_some());
        let default_title = standard.map_or_else(|| case::spaced(&entry.name), |spec| spec.title.into());
        // A code that is not standard may give its first error the title, and `about:blank` needs one.
        let has_title = view.title() != default_title || problem_type == Some("about:blank");
        section.add("title", has_title.then(|| toml::string(view.title())));
        section.add("type", problem_type.map(toml::string));
        section.add("description", entry.description.as_deref().map(toml::prose));
        section.add("message", entry.message.as_deref().map(toml::string));
        let any_code =
            entry.has_run_time_code.then(|| "true # The service decides the code at run time.".into());
        section.add("app_code", any_code.or(app_code.map(toml::string)));
        section.add("envelope", envelope.map(toml::string));
        section.add("expose", (view.is_exposed() != (status < 500)).then(|| view.is_exposed().to_string()));
        let retry = Retry::WORDS.iter().find(|&&(retry, _)| Some(retry) == view.declared_retry());
        section.add("retry", retry.filter(|_| !entry.is_standard).map(|(_, word)| toml::string(word)));
        section.add("grpc", view.declared_grpc().map(toml::string));
        section.add("deprecated", entry.is_deprecated.then(|| "true".into()));
        for (name, json) in entry.constants() {
            section.add(&format!("constants.{}", toml::key(name)), toml::from_json(json));
        }
        for (name, value) in view.spec().iter().flat_map(|spec| spec.headers) {
            section.add(&format!("headers.{}", toml::key(name)), toml::string(value));
        }
        for field in &entry.fields {
            section.add(&format!("fields.{}", toml::key(&field.key)), field.to_toml());
        }
        Some(section)
    }

    /// Returns the value of `type`, unless the default will do.
    fn problem_type(&self, entry: &Entry, has_standard_name: bool) -> Option<&'static str> {
        let Some(uri) = entry.view.problem_type() else {
            return (!has_standard_name).then_some("about:blank");
        };
        let default = format!("{}{}", self.type_base, case::kebab(&entry.name));
        // Errors may share a type only if each of them writes it.
        let is_shared =
            self.entries.iter().filter(|other| other.view.problem_type() == Some(uri)).count() > 1;
        (entry.sends_type() && (has_standard_name || uri != default) || is_shared && uri == default)
            .then_some(uri)
    }

    fn sets(&self, sets: &[Set]) -> Option<Section> {
        let mut section = Section::new("[sets]");
        for set in sets {
            if !set.unlisted.is_empty() {
                section.comment(&format!(
                    "{} may send more than this file can list: {}.",
                    set.name,
                    set.unlisted.join(", ")
                ));
            }
            let name = |member: &Member| match *member {
                Member::Entry(index) => toml::string(&self.entries[index].name),
                Member::Set(index) => toml::string(&sets[index].name),
            };
            let members: Vec<String> = set.members.iter().map(name).collect();
            section.add(&set.name, (!members.is_empty()).then(|| toml::list(&members)));
        }
        sets.iter().any(|set| !set.members.is_empty() || !set.unlisted.is_empty()).then_some(section)
    }
}

/// Returns the value of `app_code`, unless the envelope makes that code of the entry's name or status.
fn app_code(entry: &Entry) -> Option<&'static str> {
    let Some(format) = entry.envelope() else { return entry.app_code };
    let by_status = format.code_of_status(entry.view.code()).map(String::from);
    let default = by_status.or_else(|| Some(format.app_codes?.apply(&entry.name)));
    let shapes = format.bodies().into_iter().flat_map(Shape::all);
    let needs_number =
        shapes.into_iter().any(|shape| matches!(shape, Shape::Slot(Slot::Code, Cast::Number, _)));
    match entry.app_code.and_then(present) {
        // The registry refuses a code that is made from a name, if the envelope sends the code as a number.
        Some(code) if needs_number && code.parse::<i64>().is_err() => Some("0"),
        code => code.filter(|&code| Some(code) != default.as_deref()),
    }
}
