//! Which symbols are positions: the values that can stand together.

use super::{Alphabet, INPUT, OUTPUT, Tier, bond, link, morpheme, role};
use crate::automata::Label;
use crate::automata::bits::Bits;

/// The values that each place may have, independently of the others.
type Shape = Vec<Bits>;

fn only(value: u16) -> Bits {
    Bits::from_iter([value.into()])
}

fn with(shape: &Shape, changes: impl IntoIterator<Item = (usize, Bits)>) -> Shape {
    let mut shape = shape.clone();
    changes.into_iter().for_each(|(place, values)| shape[place] = values);
    shape
}

impl Alphabet {
    /// Computes [`all`](Self::all), once the segments and tiers are there.
    pub(super) fn finish(&mut self) {
        let none = only(0);
        let kinds = |kind: &Bits, is_auto| {
            [[kind, kind], [kind, &none], [&none, kind]].map(|sides| self.shape(sides, is_auto))
        };
        let mut shapes = Vec::from(kinds(&self.ordinary, false));
        if let Some(bonds) = self.bonds {
            shapes.push(with(&shapes[0], [(bonds, (1..=bond::NAMES.len()).collect())]));
        }
        shapes.extend(self.roles.map(|roles| self.with_roles(&shapes, roles)).unwrap_or_default());
        shapes.extend(kinds(&self.autosegments, true));
        shapes.extend(self.boundary.map(|boundary| {
            with(
                &vec![none.clone(); self.places()],
                [INPUT, OUTPUT].map(|side| (side, only(boundary))),
            )
        }));
        self.all = Label::union_of(&Vec::from_iter(shapes.into_iter().map(Label::from_bits)));
        self.domains = (0..self.places()).map(|place| self.all.values_at(place)).collect();
    }

    /// The positions with these segments, and with no bond or role.
    fn shape(&self, sides: [&Bits; 2], is_auto: bool) -> Shape {
        // The tiers of bonds and roles come last.
        let first_special = self.bonds.or(self.roles).unwrap_or(usize::MAX);
        let values = self.tiers().map(|(place, tier)| {
            match sides[tier.side].contains(0) || place >= first_special {
                true => only(0),
                false => self.possible_values(place, tier, is_auto),
            }
        });
        sides.into_iter().cloned().chain(values).collect()
    }

    fn possible_values(&self, place: usize, tier: &Tier, is_auto: bool) -> Bits {
        let is_of_morphemes =
            self.morphemes.is_some_and(|first| (first..first + 2).contains(&place));
        let is_of_autosegment =
            |value: &usize| (link::FLOATING..link::BEARS).contains(&(*value as u16));
        match self.links {
            Some(links) if place == links => {
                (1..=tier.values.len()).filter(|v| is_of_autosegment(v) == is_auto).collect()
            }
            _ if is_of_morphemes => self.values_of(place),
            Some(links) if is_auto && place != links + 1 => only(0),
            _ if self.kept.iter().any(|&(_, input)| input == place) => self.values_of(place),
            // An input need not say what value it has.
            _ => (usize::from(tier.side == OUTPUT)..=tier.values.len()).collect(),
        }
    }

    fn values_of(&self, place: usize) -> Bits {
        (1..=self.tier(place).values.len()).collect()
    }

    /// The positions that take part in correspondence with a base, given the `simple` ones.
    fn with_roles(&self, simple: &[Shape], roles: usize) -> Vec<Shape> {
        let (none, mut shapes) = (only(0), Vec::new());
        let in_role = |shape: &Shape, role| with(shape, [(roles, only(role))]);
        let without_input =
            [&self.ordinary, &none].map(|output| self.shape([&none, output], false));
        if let (Some(copied), Some(morphemes)) = (self.copied, self.morphemes) {
            for shape in simple {
                shapes.push(in_role(shape, role::BASE));
                let sounding =
                    self.bonds.map(|place| (place, shape[place].minus(&only(bond::FUSING))));
                let is_copied =
                    sounding.into_iter().chain([(roles, only(role::BASE)), (copied, only(1))]);
                shapes.extend((!shape[OUTPUT].contains(0)).then(|| with(shape, is_copied)));
            }
            let mut originals = self.ordinary.clone();
            originals.insert(0);
            let copy = [
                (roles + 1, originals),
                (morphemes, only(morpheme::AFFIX)),
                (morphemes + 1, self.values_of(morphemes + 1)),
            ];
            shapes.push(with(&in_role(&without_input[0], role::COPY), copy));
        }
        if let (Some(tiers), Some(inserted)) = (&self.base_tiers, self.inserted) {
            let based = |shape: &Shape, role| {
                let values = tiers.iter().map(|&(_, place)| (place, self.values_of(place)));
                with(&in_role(shape, role), values.chain([(roles + 1, self.ordinary.clone())]))
            };
            for role in [role::TRUNCATED, role::DERIVED] {
                let place = |shape: &Shape| if shape[INPUT].contains(0) { inserted } else { roles };
                shapes.extend(simple.iter().map(|shape| with(shape, [(place(shape), only(role))])));
                shapes.extend(without_input.iter().map(|shape| based(shape, role)));
            }
            shapes.extend(simple.iter().map(|shape| based(shape, role::DERIVED)));
        }
        shapes
    }
}
