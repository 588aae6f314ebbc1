//! The names that need no declaration.

use super::{Outcome, Resolver, Scope, Side};
use crate::automata::Label;
use crate::automata::bits::Bits;
use crate::automata::regex::Regex;
use crate::grammar::alphabet::{Namespace, OUTPUT, bond, edge, line, link, morpheme, role};
use crate::syntax::{Expr, Name, StatementKind};

pub(super) const CORE_NAMES: [&str; 4] = ["seg", "any", "same", "none"];

impl Resolver<'_> {
    pub(super) fn builtin(&mut self, name: &Name, side: Side) -> Outcome<Option<Label>> {
        let alphabet = self.alphabet;
        Ok(Some(match name.text.as_str() {
            "seg" => self.segments(&alphabet.ordinary, side),
            "any" => alphabet.all.clone(),
            "none" => Label::default(),
            "0" | "∅" if side == Side::Whole => {
                return self.fault(
                    name.span,
                    "`0` is one side of a pair",
                    "write `seg:0` for deletion and `0:seg` for insertion",
                );
            }
            "0" | "∅" => alphabet.select(self.place(side), [0_u16]),
            "same" => {
                self.whole_position(name, side)?;
                self.same()
            }
            "root" | "affix" | "morpheme-start" | "morpheme-end"
                if side == Side::Base && self.mode.role != Some(role::DERIVED) =>
            {
                let hint =
                    format!("to speak of a reduplicant's base, write `[copied {}]`", name.text);
                return self.fault(
                    name.span,
                    "a base's segments are paired without their morphemes",
                    hint,
                );
            }
            "base" => self.role(name, role::BASE)?,
            "copy" => self.role(name, role::COPY)?,
            "copied" => self
                .role(name, role::BASE)?
                .intersection(&alphabet.select(alphabet.copied.unwrap_or(OUTPUT), [1_u16])),
            "truncated" => self.role(name, role::TRUNCATED)?,
            "kept" if !alphabet.kept.is_empty() || self.sources.of(name.span).is_library => {
                self.whole_position(name, side)?;
                self.keeping()?
            }
            "boundary" if alphabet.boundary.is_none() && !self.sources.of(name.span).is_library => {
                return self.fault(
                    name.span,
                    "`boundary` is not defined",
                    "define it, or add `use phrases`",
                );
            }
            "boundary" => {
                self.usage.names_boundary = true;
                alphabet.boundaries()
            }
            kind if bond::NAMES.contains(&kind) => {
                if alphabet.bonds.is_none() && !self.sources.of(name.span).is_library {
                    let hint = "define it, or add `use correspondence`";
                    return self.fault(name.span, format!("`{kind}` is not defined"), hint);
                }
                alphabet.bonded(
                    (1..)
                        .zip(bond::NAMES)
                        .filter(|&(_, known)| known == kind)
                        .map(|(value, _)| value),
                )
            }
            "root" => alphabet.select(self.morpheme_place(name)?, [morpheme::ROOT]),
            "affix" => alphabet.select(self.morpheme_place(name)?, [morpheme::AFFIX]),
            "morpheme-start" => {
                alphabet.select(self.morpheme_place(name)? + 1, [edge::FIRST, edge::ONLY])
            }
            "morpheme-end" => {
                alphabet.select(self.morpheme_place(name)? + 1, [edge::LAST, edge::ONLY])
            }
            "autosegment" => {
                self.link_place(name)?;
                self.segments(&alphabet.autosegments, side)
            }
            "bearer" => self.bearer(name)?,
            "linked" => {
                self.usage.names_line = true;
                let place = self.link_place(name)?;
                alphabet
                    .select(place, usize::from(link::OPENING)..=alphabet.tier(place).values.len())
            }
            kind @ ("floating" | "opening" | "stacked") => {
                self.usage.names_autosegment = true;
                alphabet.select(
                    self.link_place(name)?,
                    link::NAMES.iter().position(|&known| known == kind).map(|at| at + 1),
                )
            }
            kind @ ("underlying" | "prelinked" | "prelinked-2" | "prelinked-3" | "prelinked-4") => {
                self.usage.input.get_or_insert(name.span);
                let lines = kind
                    .strip_prefix("prelinked-")
                    .and_then(|lines| lines.parse().ok())
                    .unwrap_or(1);
                let values = line::counted(line::ELSEWHERE, lines)
                    ..=line::counted(line::TO_LATEST, line::MAX_COUNTED.into());
                let is_wanted =
                    |value: &u16| kind != "underlying" || value.is_multiple_of(line::TO_LATEST);
                alphabet.select(self.link_place(name)? + 1, values.filter(is_wanted))
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn builtin_call(
        &mut self,
        name: &Name,
        arguments: &[Expr],
        scope: &Scope<'_>,
        side: Side,
    ) -> Outcome<Regex> {
        if name.text == "bears" {
            return self.bears(name, arguments, scope).map(Regex::set);
        }
        self.whole_position(name, side)?;
        match name.text.as_str() {
            "change" => self.change(arguments, scope).map(Regex::set),
            "swap" => self.swap(name, arguments, scope),
            _ => self.with_base(name, arguments, scope).map(Regex::set),
        }
    }

    fn bears(&mut self, name: &Name, arguments: &[Expr], scope: &Scope<'_>) -> Outcome<Label> {
        let (place, outer) = (self.link_place(name)?, self.usage.clone());
        let mut named = Bits::default();
        for argument in arguments {
            named.insert_all(&self.position(argument, scope, Side::Output)?.values_at(OUTPUT));
        }
        // It describes a segment, so it does not bring the autosegments into view.
        self.usage = outer;
        self.usage.names_line = true;
        let values = (usize::from(link::BEARS)..).zip(self.alphabet.autosegments.iter());
        Ok(self.alphabet.select(
            place,
            values.filter(|&(_, symbol)| named.contains(symbol)).map(|(value, _)| value),
        ))
    }

    fn whole_position(&mut self, name: &Name, side: Side) -> Outcome<()> {
        self.usage.input.get_or_insert(name.span);
        match side {
            Side::Whole => Ok(()),
            _ => self.fault(
                name.span,
                format!("`{}` describes both sides of a position", name.text),
                "use it outside pairs and classes",
            ),
        }
    }

    /// The positions that lines can be drawn to.
    pub(in crate::grammar) fn bearer(&mut self, name: &Name) -> Outcome<Label> {
        self.link_place(name)?;
        for (.., index) in self.declared.all(Namespace::Pattern) {
            if let StatementKind::Autosegments { bearer, .. } = &self.program.statements[index].kind
            {
                let label = self.inside(index, name, |resolver| {
                    resolver.position(bearer, &Scope::default(), Side::Output)
                })?;
                return Ok(label
                    .intersection(&self.alphabet.select(OUTPUT, self.alphabet.ordinary.iter())));
            }
        }
        Ok(Label::default())
    }

    fn morpheme_place(&self, name: &Name) -> Outcome<usize> {
        let missing = || {
            self.fault(
                name.span,
                format!("`{}` needs inputs with morphemes", name.text),
                "add `use morphemes`",
            )
        };
        self.alphabet.morphemes.map_or_else(missing, Ok)
    }

    pub(super) fn link_place(&self, name: &Name) -> Outcome<usize> {
        let hint = "declare them, as in `autosegments tone = H L on vowel`";
        let missing = || self.fault(name.span, format!("`{}` needs autosegments", name.text), hint);
        self.alphabet.links.map_or_else(missing, Ok)
    }
}
