//! Resolves the members of sets, and flattens the sets that list other sets.

use std::collections::HashMap;

use super::names::are_alternatives;
use crate::diagnostic::{Diagnostics, quoted};
use crate::model::{MemberTarget, Registry, Set, SetMember};
use crate::read::{Located, SetDraft};
use crate::{Dialect, builtin, case, suggest};

/// Bounds the recursion, and the conversions between sets, which grow with the square of the depth.
const MAX_DEPTH: usize = 32;

/// Limits how many unknown members get a suggestion, because each suggestion compares every name.
const MAX_SUGGESTIONS: usize = 20;

struct Flattener<'a> {
    drafts: &'a [SetDraft],
    registry: &'a Registry,
    dialect: Dialect,
    set_names: HashMap<String, Vec<usize>>,
    error_names: HashMap<String, usize>,
    /// Each set that is already flattened, with its nesting depth.
    finished: Vec<Option<(Set, usize)>>,
    /// The sets being flattened, outermost first.
    path: Vec<usize>,
    suggestions_left: usize,
    diagnostics: &'a Diagnostics,
}

pub(super) fn resolve(
    drafts: &[SetDraft],
    registry: &Registry,
    dialect: Dialect,
    diagnostics: &Diagnostics,
) -> Vec<Set> {
    if drafts.is_empty() {
        return Vec::new();
    }
    let mut error_names = HashMap::new();
    for (index, error) in registry.errors.iter().enumerate() {
        let aliases = error.aliases.iter().map(|alias| &alias.text);
        error_names.extend(aliases.chain([&error.name]).map(|name| (case::key(name), index)));
    }
    let mut set_names: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, set) in drafts.iter().enumerate() {
        set_names.entry(case::key(&set.name.text)).or_default().push(index);
    }
    let mut flattener = Flattener {
        drafts,
        registry,
        dialect,
        set_names,
        error_names,
        finished: vec![None; drafts.len()],
        path: Vec::new(),
        suggestions_left: MAX_SUGGESTIONS,
        diagnostics,
    };
    (0..drafts.len()).for_each(|index| flattener.flatten(index));
    flattener.finished.into_iter().flatten().map(|(set, _)| set).collect()
}

impl Flattener<'_> {
    fn flatten(&mut self, index: usize) {
        if self.finished[index].is_some() {
            return;
        }
        self.path.push(index);
        let draft = &self.drafts[index];
        let (mut members, mut subsets, mut depth) = (Vec::new(), Vec::<(usize, Option<String>)>::new(), 0);
        for (written, condition) in &draft.members {
            let alternatives = self.sets_called(&written.text);
            if alternatives.is_empty() {
                let member = self.error_called(written);
                members.extend(member.map(|member| SetMember { condition: condition.clone(), ..member }));
            }
            for &inner in &alternatives {
                let of_set = self.drafts[inner].condition.clone().filter(|_| alternatives.len() > 1);
                let condition = both(condition, &of_set);
                let Some((set, inner_depth)) = self.inner_set(inner, written) else { continue };
                depth = depth.max(inner_depth + 1);
                let inherited = |member: &SetMember| SetMember {
                    condition: both(&condition, &member.condition),
                    ..member.clone()
                };
                members.extend(set.members.iter().map(inherited));
                let deeper = set.subsets.iter().map(|(deeper, own)| (*deeper, both(&condition, own)));
                for (subset, condition) in deeper.chain([(inner, condition.clone())]) {
                    match subsets.binary_search_by_key(&subset, |(known, _)| *known) {
                        Ok(at) => subsets[at].1 = either(&subsets[at].1, &condition),
                        Err(at) => subsets.insert(at, (subset, condition)),
                    }
                }
            }
        }
        self.path.pop();
        let set = Set {
            name: draft.name.text.clone(),
            description: draft.description.clone(),
            members: self.distinct(members),
            subsets,
            span: draft.name.span,
        };
        self.finished[index] = Some((set, depth));
    }

    fn inner_set(&mut self, inner: usize, written: &Located) -> Option<&(Set, usize)> {
        if let Some(start) = self.path.iter().position(|&outer| outer == inner) {
            let cycle = self.path[start..].iter().chain([&inner]);
            let cycle: Vec<&str> = cycle.map(|&set| self.drafts[set].name.text.as_str()).collect();
            let message = format!("sets list each other in a cycle: {}", cycle.join(" -> "));
            return self.diagnostics.refuse(written.span, message, "remove this member");
        }
        if self.path.len() <= MAX_DEPTH {
            self.flatten(inner);
        }
        self.finished[inner].as_ref().filter(|&&(_, depth)| depth < MAX_DEPTH).or_else(|| {
            let message = format!("sets are nested more than {MAX_DEPTH} deep");
            self.diagnostics.refuse(written.span, message, "list this set's errors directly")
        })
    }

    fn distinct(&mut self, members: Vec<SetMember>) -> Vec<SetMember> {
        let (mut kept, mut positions): (Vec<SetMember>, HashMap<String, Vec<usize>>) = Default::default();
        for member in members {
            let namesakes = positions.entry(member.name.clone()).or_default();
            let is_rival = |other: &&SetMember| {
                !are_alternatives(other.condition.as_deref(), member.condition.as_deref())
            };
            if let Some(&same) = namesakes.iter().find(|&&position| kept[position].target == member.target) {
                kept[same].condition = either(&kept[same].condition, &member.condition);
            } else if let Some(first) = namesakes.iter().map(|&position| &kept[position]).find(is_rival) {
                let message = format!("two members would both be the variant `{}`", member.name);
                let help = "write one type the same way each time, and import another under a new name";
                self.diagnostics.clash(member.span, first.span, message, help);
            } else {
                namesakes.push(kept.len());
                kept.push(member);
            }
        }
        kept
    }

    /// Returns the indices of the sets with this name. There are several only if their `cfg` predicates differ.
    fn sets_called(&self, name: &str) -> Vec<usize> {
        let is_meant =
            |sets: &&Vec<usize>| self.dialect != Dialect::Macro || self.drafts[sets[0]].name.text == name;
        self.set_names.get(&case::key(name)).filter(is_meant).cloned().unwrap_or_default()
    }

    fn error_called(&mut self, written: &Located) -> Option<SetMember> {
        let key = case::key(&written.text);
        let member = |name: &str, target| {
            Some(SetMember { name: name.to_owned(), target, condition: None, span: written.span })
        };
        if self.dialect == Dialect::Macro {
            return member(written.text.rsplit("::").next()?, MemberTarget::Path(written.text.clone()));
        }
        if let Some(&index) = self.error_names.get(&key) {
            return member(&self.registry.errors[index].name, MemberTarget::Local(index));
        }
        let standard_errors = || builtin::STANDARD_CODES.iter().filter(|standard| standard.code >= 400);
        if let Some(standard) = standard_errors().find(|standard| standard.is_called(&key)) {
            // If the file replaces the standard error, a former name of that error also means the file's error.
            let local = self.error_names.get(&case::key(standard.name));
            let target =
                local.map_or(MemberTarget::Standard(standard.code), |&index| MemberTarget::Local(index));
            return member(standard.name, target);
        }
        let known = (self.registry.errors.iter().map(|error| error.name.as_str()))
            .chain(self.drafts.iter().map(|set| set.name.text.as_str()))
            .chain(standard_errors().map(|standard| standard.name));
        self.suggestions_left = self.suggestions_left.saturating_sub(1);
        let fallback = "name an error or a set of this file, or a built-in error such as `NotFound`";
        let help = suggest::or(&written.text, known.take_while(|_| self.suggestions_left > 0), fallback);
        self.diagnostics.refuse(written.span, format!("unknown set member {}", quoted(&written.text)), help)
    }
}

/// Returns the `cfg` predicate that holds when both predicates hold. `None` is a predicate that always holds.
fn both(a: &Option<String>, b: &Option<String>) -> Option<String> {
    match (a, b) {
        (Some(a), Some(b)) => Some(format!("all({a}, {b})")),
        (only, None) | (None, only) => only.clone(),
    }
}

/// Returns the `cfg` predicate that holds when at least one of the predicates holds.
fn either(a: &Option<String>, b: &Option<String>) -> Option<String> {
    let (a, b) = (a.as_ref()?, b.as_ref()?);
    Some(if a == b { a.clone() } else { format!("any({a}, {b})") })
}
