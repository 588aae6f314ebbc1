//! The analyses of serial, stratal and directional grammars.

mod regions;

pub(super) use regions::conditions_of;
