//! What a grammar declares: its alphabet, and which statement defines each name.

use super::features::FeatureTable;
use super::{Alphabet, INPUT, OUTPUT, bond, edge, line, link, morpheme, role};
use crate::Result;
use crate::base::text::did_you_mean;
use crate::base::{IndexMap, IndexSet};
use crate::grammar::sources::{Program, Report};
use crate::syntax::{Extension, Name, Span, Statement, StatementKind, needs_quotes, quote};

const MAX_SEGMENTS: usize = 1_000;
const MAX_TIERS: usize = 12;
const MAX_VALUES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::grammar) enum Namespace {
    /// Classes, patterns and the tier of autosegments.
    Pattern,
    Tier,
    /// Features and nodes.
    Feature,
    Constraint,
    Step,
}

#[derive(Debug, Default)]
pub(in crate::grammar) struct Declarations {
    pub(in crate::grammar) alphabet: Alphabet,
    pub(in crate::grammar) features: FeatureTable,
    /// Each segment's place of declaration, in the order of the alphabet from 1 on.
    pub(in crate::grammar) segments: IndexMap<String, Span>,
    /// The statement in force for each name and number of parameters.
    definitions: IndexMap<(Namespace, String, usize), usize>,
    /// The declared tiers by name.
    pub(in crate::grammar) tiers: IndexMap<String, DeclaredTier>,
}

#[derive(Debug)]
pub(in crate::grammar) struct DeclaredTier {
    pub(in crate::grammar) output: usize,
    /// Its place in the input, if a `read` or `keep` statement lets inputs have its values.
    pub(in crate::grammar) input: Option<usize>,
    pub(in crate::grammar) is_library: bool,
}

fn defined_name(kind: &StatementKind) -> Option<(Namespace, &Name, usize)> {
    Some(match kind {
        StatementKind::Class { name, .. } | StatementKind::Autosegments { name, .. } => {
            (Namespace::Pattern, name, 0)
        }
        StatementKind::Let { name, parameters, .. } => (Namespace::Pattern, name, parameters.len()),
        StatementKind::Tier { name, .. } => (Namespace::Tier, name, 0),
        StatementKind::Feature { name, .. } | StatementKind::Node { name, .. } => {
            (Namespace::Feature, name, 0)
        }
        StatementKind::Constraint { name, parameters, .. } => {
            (Namespace::Constraint, name, parameters.len())
        }
        StatementKind::Step { name, .. } => (Namespace::Step, name, 0),
        _ => return None,
    })
}

impl Declarations {
    pub(in crate::grammar) fn new(program: &Program, report: &mut Report) -> Result<Self> {
        let mut declared = Self { features: FeatureTable::new(program)?, ..Self::default() };
        declared.define(program, report);
        declared.add_segments(program, report);
        declared.add_tiers(program, report);
        declared.add_extensions(program, report);
        declared.check_clashes(program, report);
        declared.features.look_up(&declared.alphabet.segments);
        declared.alphabet.finish();
        Ok(declared)
    }

    pub(in crate::grammar) fn definition(
        &self,
        namespace: Namespace,
        name: &str,
        parameters: usize,
    ) -> Option<usize> {
        self.definitions.get(&(namespace, name.to_owned(), parameters)).copied()
    }

    /// Each name of a namespace, with its number of parameters and its statement.
    pub(in crate::grammar) fn all(
        &self,
        namespace: Namespace,
    ) -> impl Iterator<Item = (&str, usize, usize)> {
        let matching = self.definitions.iter().filter(move |((space, ..), _)| *space == namespace);
        matching.map(|((_, name, parameters), &statement)| (name.as_str(), *parameters, statement))
    }

    /// A segment's number. `g` and `ɡ` stand for each other where only one is declared.
    pub(in crate::grammar) fn segment(&self, name: &str) -> Option<usize> {
        let spellings = [name.to_owned(), name.replace('g', "ɡ"), name.replace('ɡ', "g")];
        spellings
            .iter()
            .find_map(|spelling| self.segments.get_index_of(spelling))
            .map(|index| index + 1)
    }

    /// The tiers that have a value called `name` or `tier.name`, each with that value's number.
    pub(in crate::grammar) fn tier_values(&self, name: &str) -> Vec<(&DeclaredTier, u16)> {
        let find = |(tier_name, tier): (&String, &DeclaredTier)| {
            let bare = name
                .strip_prefix(tier_name.as_str())
                .and_then(|rest| rest.strip_prefix('.'))
                .unwrap_or(name);
            self.alphabet.tier(tier.output).values.iter().position(|value| value == bare)
        };
        self.tiers.iter().filter_map(|entry| Some((entry.1, find(entry)? as u16 + 1))).collect()
    }

    fn define(&mut self, program: &Program, report: &mut Report) {
        for (index, statement) in program.statements.iter().enumerate() {
            let Some((namespace, name, parameters)) = defined_name(&statement.kind) else {
                continue;
            };
            let holder =
                self.definitions.entry((namespace, name.text.clone(), parameters)).or_insert(index);
            let earlier = program.statements[*holder].span;
            if *holder != index && earlier.source == name.span.source {
                let hint = format!(
                    "rename it, or remove the one on line {}",
                    program.sources.place(earlier).line
                );
                report.error(program.sources.error(
                    name.span,
                    format!("`{}` is defined twice", name.text),
                    hint,
                ));
            } else if program.replaces(name, parameters, earlier) {
                *holder = index;
            }
            if report.is_full() {
                break;
            }
        }
        self.definitions.sort_by(|_, a, _, b| a.cmp(b));
    }

    fn add_segments(&mut self, program: &Program, report: &mut Report) {
        let (mut ordinary, mut autosegments) = (Vec::new(), Vec::new());
        for statement in &program.statements {
            match &statement.kind {
                StatementKind::Segments(names) => ordinary.extend(names),
                StatementKind::Autosegments { symbols, .. } if autosegments.is_empty() => {
                    autosegments.extend(symbols)
                }
                StatementKind::Autosegments { name, .. } => {
                    let hint = "put all the autosegments on one tier, and other features on segments or ordinary tiers";
                    report.error(program.sources.error(
                        name.span,
                        "a grammar can have one tier of autosegments",
                        hint,
                    ));
                }
                _ => {}
            }
        }
        let tabled = Vec::from_iter(self.features.segments().cloned());
        if ordinary.is_empty() {
            ordinary.extend(&tabled);
        }
        self.alphabet.segments.push(String::new());
        for (name, is_auto) in ordinary
            .iter()
            .map(|name| (name, false))
            .chain(autosegments.iter().map(|name| (name, true)))
        {
            let source = program.sources.of(name.span);
            let fault = match name.text.as_str() {
                _ if self.segments.len() == MAX_SEGMENTS => {
                    Some((format!("a grammar can have {MAX_SEGMENTS} segments"), "declare fewer"))
                }
                "0" if !name.is_quoted => Some((
                    "`0` stands for no segment".to_owned(),
                    "put it in quotes to make it a segment",
                )),
                text if text.is_empty() || text.contains(char::is_whitespace) => Some((
                    "a segment cannot be empty or hold a space".to_owned(),
                    "inputs are split at spaces",
                )),
                text if !name.is_quoted && text.len() > 1 && text.ends_with(',') => Some((
                    format!("`{text}` ends in a comma"),
                    "separate segments with spaces alone",
                )),
                text if is_auto && self.segments.contains_key(text) => {
                    Some((format!("`{text}` is declared already"), "use another symbol"))
                }
                _ => None,
            };
            if let Some((message, hint)) = fault {
                report.error(source.error(name.span, message, hint));
            } else if !self.segments.contains_key(&name.text) {
                if !name.is_quoted && needs_quotes(&name.text) {
                    let mut hint = format!("write {} here and in patterns", quote(&name.text));
                    if name.text.len() > 1 && name.text.ends_with(':') {
                        let long = name.text.replace(':', "ː");
                        hint = format!("write {long} with the IPA's length mark, or {hint}");
                    }
                    report.warn(source.warning(
                        name.span,
                        format!("`{}` looks like an operator", name.text),
                        hint,
                    ));
                }
                let kind = if is_auto {
                    &mut self.alphabet.autosegments
                } else {
                    &mut self.alphabet.ordinary
                };
                kind.insert(self.alphabet.segments.len());
                self.alphabet.segments.push(name.text.clone());
                self.segments.insert(name.text.clone(), name.span);
            }
            if report.is_full() {
                break;
            }
        }
    }

    fn add_tiers(&mut self, program: &Program, report: &mut Report) {
        for index in Vec::from_iter(self.all(Namespace::Tier).map(|(.., index)| index)) {
            let StatementKind::Tier { name, values } = &program.statements[index].kind else {
                continue;
            };
            let mut distinct = IndexSet::default();
            if let Some(value) = values.iter().find(|value| !distinct.insert(&value.text)) {
                report.error(program.sources.error(
                    value.span,
                    format!("this tier has `{}` twice", value.text),
                    "remove one",
                ));
            }
            if ["in", "out"].contains(&name.text.as_str()) {
                report.error(program.sources.error(
                    name.span,
                    "`in` and `out` name a position's segments",
                    "rename the tier",
                ));
            }
            if self.tiers.len() == MAX_TIERS || values.len() > MAX_VALUES {
                let message =
                    format!("a grammar can have {MAX_TIERS} tiers of {MAX_VALUES} values");
                return report.error(program.sources.error(name.span, message, "declare fewer"));
            }
            let output = self.alphabet.add_tier(
                &name.text,
                &Vec::from_iter(values.iter().map(|value| &value.text)),
                OUTPUT,
            );
            let is_library = program.sources.of(name.span).is_library;
            self.tiers.insert(name.text.clone(), DeclaredTier { output, input: None, is_library });
        }
        for statement in &program.statements {
            match &statement.kind {
                StatementKind::Read { values, .. } => {
                    values.iter().for_each(|value| self.add_input_side(&value.text))
                }
                StatementKind::Keep { tiers, .. } => {
                    tiers.iter().for_each(|tier| self.keep(tier, program, report))
                }
                StatementKind::Enable(extension)
                    if *extension != Extension::Correspondence
                        && self.alphabet.morphemes.is_none() =>
                {
                    self.alphabet.morphemes =
                        Some(self.alphabet.add_tier("morpheme", &morpheme::NAMES, INPUT));
                    self.alphabet.add_tier("edge", &edge::NAMES, INPUT);
                }
                StatementKind::Autosegments { name, .. } if self.alphabet.links.is_none() => {
                    let borne = self
                        .alphabet
                        .autosegments
                        .iter()
                        .map(|symbol| format!("bears({})", self.alphabet.segment_name(symbol)));
                    let values: Vec<_> =
                        link::NAMES.into_iter().map(str::to_owned).chain(borne).collect();
                    if self.tiers.contains_key(&name.text) {
                        report.error(program.sources.error(
                            name.span,
                            "a tier has this name too",
                            "rename one of them",
                        ));
                    }
                    self.alphabet.links = Some(self.alphabet.add_tier(&name.text, &values, OUTPUT));
                    self.alphabet.add_tier(
                        &name.text,
                        &line::NAMES.repeat(line::MAX_COUNTED.into()),
                        INPUT,
                    );
                }
                _ => {}
            }
        }
    }

    /// Adds what phrases, bonds and bases need, after all the other segments and tiers.
    fn add_extensions(&mut self, program: &Program, report: &mut Report) {
        use Extension::{Correspondence, Paradigms, Phrases, Reduplication};
        let enabled =
            [Phrases, Correspondence, Reduplication, Paradigms].map(|one| program.enabling(one));
        let mut statements = program.statements.iter();
        let autosegments = statements
            .find(|statement| matches!(statement.kind, StatementKind::Autosegments { .. }));
        if let Some((statement, &other)) = autosegments.zip(enabled.iter().flatten().next()) {
            let message =
                format!("autosegments cannot be combined with `{}`", program.sources.text(other));
            let hint = "put the tones or features on the segments, or on a `tier`";
            report.error(program.sources.error(statement.span, message, hint));
        }
        let ([phrases, bonds, copies, paradigms], alphabet) = (enabled, &mut self.alphabet);
        if let Some(&span) = phrases.and(self.segments.get("#")) {
            let message = "with `phrases`, `#` stands between words, and cannot be a segment";
            report.error(program.sources.error(span, message, "remove it from the segments"));
        }
        if phrases.is_some() {
            alphabet.boundary = Some(alphabet.segments.len() as u16);
            alphabet.segments.push("#".to_owned());
        }
        alphabet.bonds = bonds.map(|_| alphabet.add_tier("bond", &bond::NAMES, INPUT));
        if copies.or(paradigms).is_some() {
            let segments = alphabet.segments[1..].to_vec();
            alphabet.roles = Some(alphabet.add_tier("role", &role::NAMES, INPUT));
            alphabet.add_tier("base", &segments, INPUT);
        }
        alphabet.copied = copies.map(|_| alphabet.add_tier("copied", &["copied"], OUTPUT));
        alphabet.inserted = paradigms.map(|_| alphabet.add_tier("inserted", &role::NAMES, OUTPUT));
        let with_base = |(name, tier): (&String, &DeclaredTier)| {
            let values = alphabet.tier(tier.output).values.clone();
            (tier.output, alphabet.add_tier(&format!("base-{name}"), &values, INPUT))
        };
        let base_tiers = paradigms.map(|_| self.tiers.iter().map(with_base).collect());
        self.alphabet.base_tiers = base_tiers;
    }

    fn add_input_side(&mut self, value: &str) {
        for output in Vec::from_iter(self.tier_values(value).iter().map(|(tier, _)| tier.output)) {
            self.input_side(output);
        }
    }

    /// The place in the input of the declared tier at `output`, which is added if need be.
    fn input_side(&mut self, output: usize) -> usize {
        let tier = self.alphabet.tier(output);
        let (name, values) = (tier.name.clone(), tier.values.clone());
        *self.tiers[&name]
            .input
            .get_or_insert_with(|| self.alphabet.add_tier(&name, &values, INPUT))
    }

    fn keep(&mut self, name: &Name, program: &Program, report: &mut Report) {
        let is_autosegmental = |statement: &Statement| matches!(&statement.kind, StatementKind::Autosegments { name: own, .. } if own.text == name.text);
        if let Some(output) = self.tiers.get(&name.text).map(|tier| tier.output) {
            let places = (output, self.input_side(output));
            if !self.alphabet.kept.contains(&places) {
                self.alphabet.kept.push(places);
            }
        } else if !program.statements.iter().any(is_autosegmental) && !report.excuses(&name.text) {
            let tiers = Vec::from_iter(self.tiers.keys().map(String::as_str));
            let hint = did_you_mean(&name.text, &tiers).unwrap_or_else(|| match &tiers[..] {
                [] => "declare it with `tier`; segments are always kept".to_owned(),
                _ => format!("the tiers are: {}", tiers.join(", ")),
            });
            let message = format!("there is no tier `{}` to keep", name.text);
            report.error(program.sources.error(name.span, message, hint));
        }
    }

    /// Among the user's own names, each has one meaning. They all hide the library's.
    fn check_clashes(&self, program: &Program, report: &mut Report) {
        for (.., index) in self.all(Namespace::Pattern).chain(self.all(Namespace::Tier)) {
            let (names, is_tier) = match &program.statements[index].kind {
                StatementKind::Tier { values, .. } => (&values[..], true),
                kind => (
                    defined_name(kind).map_or(&[][..], |(_, name, _)| std::slice::from_ref(name)),
                    false,
                ),
            };
            for name in names.iter().filter(|name| !program.sources.of(name.span).is_library) {
                let other = if self.segments.contains_key(&name.text) {
                    "a segment"
                } else if !is_tier
                    && self.tier_values(&name.text).iter().any(|(tier, _)| !tier.is_library)
                {
                    "a tier value"
                } else {
                    continue;
                };
                if !report.is_full() {
                    report.error(program.sources.error(
                        name.span,
                        format!("`{}` is also {other}", name.text),
                        "rename one of them",
                    ));
                }
            }
        }
    }
}
