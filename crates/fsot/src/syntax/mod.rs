//! From text to a syntax tree with spans.
//!
//! [`parse`] cuts a file into [`Statement`]s and reads each on its own, so one mistake never
//! hides the next. Keywords are not reserved: a statement's keyword is known by its place, and a
//! word such as `over` is a name wherever the grammar declares it, as the [`Vocabulary`] tells.

mod cursor;
mod pattern;
mod source;
mod statement;
mod tree;

pub(crate) use cursor::{FUNCTIONS, Vocabulary, needs_quotes, quote};
pub(crate) use source::{Source, Sources, Span};
pub(crate) use statement::{KEYWORDS, parse, parse_constraint_name, parse_locus, parse_pattern};
pub(crate) use tree::*;
