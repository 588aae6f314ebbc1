//! An unweighted transducer as AT&T text, for foma, HFST and OpenFst.

use super::att::EPSILON;
use crate::analysis::Transducer;
use crate::base::IndexSet;

/// HFST's name for a space. OpenFst takes any name that has none.
pub(in crate::formats) const SPACE: &str = "@_SPACE_@";

impl Transducer {
    /// The AT&T text, as foma reads it: a space between two tabs is a symbol.
    pub fn to_att(&self) -> String {
        self.att_text(" ")
    }

    /// The same with `@_SPACE_@` for a space, as HFST and OpenFst need.
    pub fn to_att_with_named_spaces(&self) -> String {
        self.att_text(SPACE)
    }

    /// The table of the symbols of that text, on both sides, for OpenFst's `fstcompile`.
    pub fn symbol_table(&self) -> String {
        let names = IndexSet::from_iter(self.att_names(SPACE));
        names.iter().enumerate().map(|(number, name)| format!("{name}\t{number}\n")).collect()
    }

    fn att_names<'a>(&'a self, space: &'a str) -> impl Iterator<Item = &'a str> {
        self.spelling.texts.iter().map(move |text| match text.as_str() {
            "" => EPSILON,
            " " => space,
            text => text,
        })
    }

    fn att_text(&self, space: &str) -> String {
        let (relation, names) = (&self.spelling.relation, Vec::from_iter(self.att_names(space)));
        let arcs = relation.states().flat_map(|state| {
            relation.arcs(state).iter().map(move |&(pair, target)| (state, target, pair))
        });
        let arcs = arcs.map(|(state, target, (input, output))| {
            format!("{state}\t{target}\t{}\t{}\n", names[input as usize], names[output as usize])
        });
        let finals = relation.states().filter(|&state| relation.is_final(state));
        arcs.chain(finals.map(|state| format!("{state}\n"))).collect()
    }
}
