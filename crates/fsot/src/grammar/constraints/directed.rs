//! The names `rightward(NAME)` and `leftward(NAME)` in a ranking.

use crate::Direction;
use crate::base::IndexSet;
use crate::base::ranking::Item;
use crate::grammar::alphabet::Namespace;
use crate::grammar::patterns::Resolver;
use crate::syntax::Name;

/// A name's direction and the constraint inside it, unless the grammar defines that very name.
pub(super) fn split<'n>(resolver: &Resolver<'_>, name: &'n str) -> Option<(Direction, &'n str)> {
    let (direction, inner) = Direction::split(name)?;
    let takes_it = |(known, parameters, _): (&str, usize, usize)| {
        known == if parameters == 0 { name } else { direction.word() }
    };
    (!resolver.declared.all(Namespace::Constraint).any(takes_it)).then_some((direction, inner))
}

/// A name without its direction.
pub(super) fn bare<'n>(resolver: &Resolver<'_>, name: &'n str) -> &'n str {
    split(resolver, name).map_or(name, |(_, inner)| inner)
}

/// The constraint inside a directional `name`, with its own place in the text.
pub(super) fn inner(resolver: &Resolver<'_>, name: &Name) -> Option<(Direction, Name)> {
    let (direction, text) = split(resolver, &name.text)?;
    let written = resolver.sources.text(name.span);
    let inside = written.get(written.find('(')? + 1..written.rfind(')')?)?;
    let start = direction.word().len() + 1 + inside.len() - inside.trim_start().len();
    let span = name.span.part(&(start..start + inside.trim().len()));
    Some((direction, Name { text: text.to_owned(), span, ..name.clone() }))
}

/// What `...` can stand for: of `rest`, each constraint that no item names in any direction, as
/// `rest` first has it.
pub(super) fn unnamed(resolver: &Resolver<'_>, rest: &[String], items: &[Item]) -> Vec<String> {
    let named = IndexSet::from_iter(items.iter().map(|item| bare(resolver, &item.name)));
    let directed =
        IndexSet::from_iter(rest.iter().filter_map(|name| Some(split(resolver, name)?.1)));
    let is_left =
        |name: &&String| !named.contains(bare(resolver, name)) && !directed.contains(name.as_str());
    rest.iter().filter(is_left).cloned().collect()
}
