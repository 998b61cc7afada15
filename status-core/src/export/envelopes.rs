//! Names the envelopes that the entries need, and writes those that are not presets.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::toml::{self, Section};
use crate::envelope::format::{Format, Slot};
use crate::envelopes;
use crate::json::{Member, members};

/// The distinct envelopes, each with its name in the file.
#[derive(Default)]
pub(super) struct Envelopes(Vec<(String, &'static Format)>);

/// Returns the keys of an envelope's JSON that a file may have. The domain is a setting of the whole file.
fn keys(format: &Format) -> Vec<Member<'_>> {
    let mut keys = members::parse(&format.source).unwrap_or_default();
    keys.retain(|member| !["name", "syntax", "domain"].contains(&&*member.key));
    keys
}

fn is_same(a: &Format, b: &Format) -> bool {
    let pairs = |format| keys(format).into_iter().map(|member| (member.key, member.json));
    a.name == b.name && pairs(a).eq(pairs(b))
}

fn is_preset(format: &Format) -> bool {
    envelopes::ALL.iter().any(|preset| is_same(preset.0, format))
}

impl Envelopes {
    pub fn new(formats: impl Iterator<Item = &'static Format>) -> Self {
        // A preset is found only by its own name, so the presets choose first.
        let (presets, own): (Vec<_>, Vec<_>) = formats.partition(|format| is_preset(format));
        let mut all = Envelopes::default();
        for format in presets.into_iter().chain(own) {
            if all.name_of(format).is_none() {
                let mut names = (1..).map(|number| {
                    if number == 1 { format.name.clone().into() } else { format!("{}_{number}", format.name) }
                });
                let name = names.find(|name| all.0.iter().all(|(taken, _)| taken != name));
                all.0.extend(name.map(|name| (name, format)));
            }
        }
        all
    }

    pub fn name_of(&self, format: &Format) -> Option<&str> {
        self.0.iter().find(|(_, known)| is_same(known, format)).map(|(name, _)| &**name)
    }

    pub fn sections(&self) -> impl Iterator<Item = Section> {
        self.0.iter().filter(|(_, format)| !is_preset(format)).map(|(name, format)| section(name, format))
    }
}

fn section(name: &str, format: &Format) -> Section {
    let mut section = Section::new(&format!("[envelopes.{}]", toml::key(name)));
    let has_issues = format.bodies().iter().any(|body| body.has(&|slot| *slot == Slot::Issues));
    for Member { key, json, .. } in keys(format) {
        match &*key {
            "content_type" if format.content_type == "application/json" => {}
            "issue" if !has_issues => {}
            "constants" | "headers" if json == "{}" => {}
            "by_status" => {
                for rule in members::parse(json).unwrap_or_default() {
                    let set = members::parse(rule.json)
                        .unwrap_or_default()
                        .into_iter()
                        .filter(|key| key.json != "{}");
                    section.add(
                        &format!("by_status.{}", rule.key),
                        toml::table(set.map(|key| (key.key, toml::from_json(key.json)))),
                    );
                }
            }
            key => section.add(key, toml::from_json(json)),
        }
    }
    section
}
