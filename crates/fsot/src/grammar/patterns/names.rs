//! What a name in a pattern means.
//!
//! In the user's files, the user's own names come first, then the library's, then the built-in
//! ones, so that no addition to fsot can change a grammar. In the library, built-in names come
//! first and segments not at all, but a user's definition replaces the library's.

use super::{Halt, Outcome, Resolver, Scope, Side, Usage, builtin};
use crate::automata::Label;
use crate::automata::bits::Bits;
use crate::automata::regex::Regex;
use crate::base::limits::within;
use crate::base::text::{did_you_mean, excerpt};
use crate::grammar::alphabet::{DeclaredTier, Namespace, OUTPUT, role};
use crate::grammar::sources::library;
use crate::syntax::{Expr, ExprKind, FUNCTIONS, Name, StatementKind};

impl Resolver<'_> {
    pub(super) fn name(&mut self, name: &Name, scope: &Scope<'_>, side: Side) -> Outcome<Regex> {
        let text = name.text.as_str();
        if name.is_quoted {
            let Some(segment) = self.declared.segment(text) else { return self.unknown(name) };
            return Ok(Regex::set(self.segments(&Bits::from_iter([segment]), side)));
        }
        if let Some((argument, caller)) = scope.argument(text) {
            return self.pattern(argument, caller, side);
        }
        let in_library = self.sources.of(name.span).is_library;
        if (in_library || text == "0")
            && let Some(label) = self.builtin(name, side)?
        {
            return Ok(Regex::set(label));
        }
        if let Some(segment) = self.declared.segment(text).filter(|_| !in_library) {
            return Ok(Regex::set(self.segments(&Bits::from_iter([segment]), side)));
        }
        let mut values = self.declared.tier_values(text);
        let is_own_value = values.iter().any(|(tier, _)| tier.is_library == in_library);
        let definition = self.declared.definition(Namespace::Pattern, text, 0);
        if let Some(index) = definition.filter(|_| in_library || !is_own_value) {
            if self.sources.of(self.program.statements[index].span).is_library {
                self.doubt_class(name, self.place(side));
            }
            return self.definition(index, name, &Scope::default(), side);
        }
        values.retain(|(tier, _)| !is_own_value || tier.is_library == in_library);
        match values[..] {
            [] => {}
            [(tier, value)] => {
                if tier.is_library && self.alphabet.tier(tier.output).name == "weight" {
                    self.doubt_weight(name);
                }
                return Ok(Regex::set(
                    self.alphabet.select(self.tier_place(tier, name, side)?, [value]),
                ));
            }
            [(first, _), ..] => {
                let hint = format!(
                    "name the tier, as in `{}.{text}`",
                    self.alphabet.tier(first.output).name
                );
                return self.fault(name.span, format!("several tiers have a value `{text}`"), hint);
            }
        }
        match self.builtin(name, side)? {
            Some(label) => Ok(Regex::set(label)),
            None => self
                .unsigned(name, scope, side)?
                .map_or_else(|| self.unknown(name), |label| Ok(Regex::set(label))),
        }
    }

    pub(super) fn call(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        scope: &Scope<'_>,
        side: Side,
    ) -> Outcome<Regex> {
        let is_built_in = FUNCTIONS.contains(&name.text.as_str());
        let definition = self.declared.definition(Namespace::Pattern, &name.text, arguments.len());
        match definition.map(|index| (index, &self.program.statements[index].kind)) {
            Some((index, StatementKind::Let { parameters, .. }))
                if !(is_built_in && self.sources.of(name.span).is_library) =>
            {
                self.definition(index, name, &Scope::of_call(parameters, arguments, scope), side)
            }
            _ if is_built_in => self.builtin_call(name, arguments, scope, side),
            _ => self.wrong_arguments(Namespace::Pattern, name),
        }
    }

    /// The positions with one of these segments on this side.
    pub(in crate::grammar) fn segments(&mut self, segments: &Bits, side: Side) -> Label {
        self.usage.names_autosegment |= segments.meets(&self.alphabet.autosegments);
        self.alphabet.select(self.place(side), segments.iter())
    }

    pub(in crate::grammar) fn tier_place(
        &self,
        tier: &DeclaredTier,
        name: &Name,
        side: Side,
    ) -> Outcome<usize> {
        if side == Side::Base {
            let mut tiers = self.alphabet.base_tiers.iter().flatten();
            let place = tiers
                .find(|(output, _)| *output == tier.output)
                .filter(|_| self.mode.role != Some(role::COPY));
            let missing = || {
                let hint =
                    format!("to speak of the base's own positions, write `[copied {}]`", name.text);
                self.fault(
                    name.span,
                    "a copy corresponds to the segments of its base, not to their tiers",
                    hint,
                )
            };
            return place.map_or_else(missing, |&(_, place)| Ok(place));
        }
        match tier.input {
            _ if side != Side::Input => Ok(tier.output),
            Some(place) => Ok(place),
            None => {
                let tier = self.alphabet.tier(tier.output);
                let hint =
                    format!("say how they are typed, as in `read \"◌́\" as {}`", tier.values[0]);
                self.fault(
                    name.span,
                    format!("inputs have no values on the tier `{}`", tier.name),
                    hint,
                )
            }
        }
    }

    /// Resolves the statement at `index`, unless that is under way.
    pub(in crate::grammar) fn inside<T>(
        &mut self,
        index: usize,
        name: &Name,
        resolve: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.open.contains(&index) {
            let hint = "a definition cannot use itself; write repetition with `*`";
            return self.fault(
                name.span,
                format!("`{}` is defined in terms of itself", name.text),
                hint,
            );
        }
        within(self.open.len(), self.limits.depth(), "levels of nesting", "nesting")?;
        self.open.push(index);
        let result = resolve(self);
        self.open.pop();
        result
    }

    pub(in crate::grammar) fn definition(
        &mut self,
        index: usize,
        name: &Name,
        scope: &Scope<'_>,
        side: Side,
    ) -> Outcome<Regex> {
        let kind = &self.program.statements[index].kind;
        if let (StatementKind::Let { body: Some(body), .. }, false) =
            (kind, scope.arguments.is_empty())
        {
            // Its arguments may call it again, as in `twice(twice(a))`; the depth limit ends true cycles.
            return self.closed(body, scope, side);
        }
        let key = (index, side, self.mode);
        if !self.known.contains_key(&key) {
            let outer = std::mem::take(&mut self.usage);
            let regex = self.inside(index, name, |resolver| match kind {
                StatementKind::Let { body: Some(body), .. } => resolver.closed(body, scope, side),
                StatementKind::Class { members: Some(members), .. } => {
                    let members = resolver.class_members(members)?;
                    Ok(Regex::set(resolver.segments(&members, side)))
                }
                StatementKind::Autosegments { .. } => {
                    Ok(Regex::set(resolver.segments(&resolver.alphabet.autosegments, side)))
                }
                _ => Err(Halt::Follows),
            });
            let inner = std::mem::replace(&mut self.usage, outer);
            self.known.insert(key, (regex?, inner));
        }
        let (regex, inner) = self.known[&key].clone();
        self.usage.include(inner, name.span);
        Ok(regex)
    }

    /// The segments of a list of items.
    pub(in crate::grammar) fn class_members(&mut self, items: &Expr) -> Outcome<Bits> {
        if let ExprKind::Sequence(parts) | ExprKind::Union(parts) = &items.kind {
            let mut members = Bits::default();
            for part in parts {
                members.insert_all(&self.class_members(part)?);
            }
            return Ok(members);
        }
        let outer = std::mem::take(&mut self.usage);
        let label = self.position(items, &Scope::default(), Side::Output);
        let Usage { names_autosegment, doubts, .. } = std::mem::replace(&mut self.usage, outer);
        self.usage.doubts.insert_all(&doubts);
        let label = label?;
        let members = label.values_at(OUTPUT);
        if members.contains(0) || label != self.alphabet.select(OUTPUT, members.iter()) {
            let message =
                format!("`{}` is not a set of segments", excerpt(self.sources.text(items.span)));
            return self.fault(
                items.span,
                message,
                "a class holds segments; name other positions with `let`",
            );
        }
        Ok(if names_autosegment { members } else { members.and(&self.alphabet.ordinary) })
    }

    pub(in crate::grammar) fn wrong_arguments<T>(
        &self,
        namespace: Namespace,
        name: &Name,
    ) -> Outcome<T> {
        let forms = self.declared.all(namespace).filter(|&(known, ..)| known == name.text).map(
            |(.., index)| {
                let statement = self.sources.text(self.program.statements[index].span);
                let head = statement.split_once(' ').and_then(|(_, rest)| rest.split('=').next());
                format!("`{}`", head.unwrap_or_default().trim())
            },
        );
        let hint = format!(
            "use it as {}, with no space before the parenthesis",
            Vec::from_iter(forms).join(" or ")
        );
        self.fault(name.span, format!("`{}` takes another number of arguments", name.text), hint)
    }

    fn unknown<T>(&self, name: &Name) -> Outcome<T> {
        let text = name.text.as_str();
        if self.report.excuses(text) {
            return Err(Halt::Follows);
        }
        if self.declared.all(Namespace::Pattern).any(|(known, ..)| known == text) && !name.is_quoted
        {
            return self.wrong_arguments(Namespace::Pattern, name);
        }
        let values =
            self.declared.tiers.values().flat_map(|tier| &self.alphabet.tier(tier.output).values);
        let own = self.declared.segments.keys().chain(values).map(String::as_str);
        let known = own
            .chain(self.declared.all(Namespace::Pattern).map(|(known, ..)| known))
            .chain(builtin::CORE_NAMES);
        let is_segments =
            || text.chars().all(|c| self.declared.segment(c.encode_utf8(&mut [0; 4])).is_some());
        let in_library = self.sources.of(name.span).is_library;
        let hint = if let Some(hint) = in_library.then(|| library::hint_for(text)).flatten() {
            hint
        } else if text.starts_with('$') {
            format!("add it to the parameters, as in `let name({text}) = …`")
        } else if text == "." {
            "patterns have no syllable boundaries: write `coda`, `onset` or `nucleus`".to_owned()
        } else if ["α", "β", "γ", "δ"].contains(&text) {
            format!("a variable joins its feature with no space, as in `[{text}voice]`")
        } else if self.sources.of(name.span).text[..name.span.start].ends_with("# ")
            && text.len() > 3
        {
            "`#` is the edge of the word; a comment starts with `//`".to_owned()
        } else if ["σ", "μ"].contains(&text) {
            "patterns match segments: write `nucleus` for a syllable, or `moraic` with `use moras`"
                .to_owned()
        } else if let Some(tier) = self.declared.tiers.get(text) {
            format!(
                "that is a tier; its values are {}",
                self.alphabet.tier(tier.output).values.join(", ")
            )
        } else if let Some(hint) = did_you_mean(text, known) {
            hint
        } else if let Some(hint) = library::hint_for(text) {
            hint
        } else if is_segments() && !text.is_empty() {
            "put spaces between segments".to_owned()
        } else if self.declared.features.has(text) {
            format!("a feature needs a value, as in `[+{text}]`")
        } else {
            "declare it with `segments`, `class`, `tier` or `let`".to_owned()
        };
        self.fault(name.span, format!("`{}` is not defined", excerpt(text)), hint)
    }
}
