//! Rankings as people write them: `A >> B, C >> D + E; F >> G`.

mod edit;

use std::fmt;
use std::ops::Range;

use super::error::{Error, ErrorKind, Result};
use super::order::Order;
use super::text::{clean, did_you_mean, excerpt};
pub use edit::RankingEdit;

/// Named constraints in a total or partial order.
///
/// `>>` dominates, a comma leaves constraints unranked within a stratum, `+` pools marks, `;`
/// starts another chain, and `...` stands for the constraints not named.
///
/// ```
/// let ranking = fsot::Ranking::parse("C >> A, B >> ...", &["A", "B", "C", "D"])?;
/// assert_eq!(ranking.names(), ["C", "A", "B", "D"]);
/// assert!(ranking.order().dominates(0, 3) && !ranking.order().is_total());
/// # Ok::<(), fsot::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ranking {
    /// The constraints pooled at each place, highest first; nearly always one.
    pools: Vec<Vec<String>>,
    order: Order,
}

/// One written name, with the operator before it.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) joint: Joint,
    pub(crate) name: String,
    pub(crate) bytes: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joint {
    NewChain,
    Below,
    Beside,
    Pooled,
}

impl Joint {
    /// As it is written between two names.
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::NewChain => "; ",
            Self::Below => " >> ",
            Self::Beside => ", ",
            Self::Pooled => " + ",
        }
    }
}

/// An error, and the bytes of the ranking's text that caused it.
pub(crate) type Fault = (Error, Range<usize>);

pub(crate) const REST: &str = "...";
pub(crate) const MAX_CONSTRAINTS: usize = 1_000;
const JOINTS: [(&str, Joint); 6] = [
    (">>", Joint::Below),
    ("≫", Joint::Below),
    ("»", Joint::Below),
    (",", Joint::Beside),
    ("+", Joint::Pooled),
    (";", Joint::NewChain),
];

impl Ranking {
    /// Reads a ranking of some of the constraints `known`.
    pub fn parse(text: &str, known: &[impl AsRef<str>]) -> Result<Self> {
        Self::parse_with(text, known, |items, _| items)
    }

    /// Like [`parse`](Self::parse), but the constraints that `...` stands for are one stratum.
    pub(crate) fn parse_unranked_rest(text: &str, known: &[String]) -> Result<Self> {
        Self::parse_with(text, known, |items, known| expand_rest(items, known, Some(Joint::Beside)))
    }

    fn parse_with(
        text: &str,
        known: &[impl AsRef<str>],
        prepare: impl Fn(Vec<Item>, &[String]) -> Vec<Item>,
    ) -> Result<Self> {
        let known: Vec<_> = known.iter().map(|name| clean(name.as_ref()).into_owned()).collect();
        let items = read_items(&clean(text), &known).map_err(|(error, _)| error)?;
        if let Some(item) = items.iter().find(|i| i.name != REST && !known.contains(&i.name)) {
            return Err(unknown_constraint(&item.name, &known));
        }
        Self::from_items(prepare(items, &known), &known).map_err(|(error, _)| error)
    }

    /// Builds the order. `...` becomes those of `rest` that no item names.
    pub(crate) fn from_items(
        items: Vec<Item>,
        rest: &[String],
    ) -> std::result::Result<Self, Fault> {
        let mut pools: Vec<Vec<String>> = Vec::new();
        let mut places: Vec<(Item, usize)> = Vec::new();
        let mut chain: Vec<String> = Vec::new();
        let items = expand_rest(items, rest, None);
        for group in items.chunk_by(|_, next| next.joint == Joint::Pooled) {
            if group[0].joint == Joint::NewChain {
                chain.clear();
            }
            let pool: Vec<_> = group.iter().map(|item| item.name.clone()).collect();
            for item in group {
                let elsewhere = pools.iter().any(|p| *p != pool && p.contains(&item.name));
                if elsewhere || chain.contains(&item.name) {
                    let message = format!("`{}` is ranked twice", item.name);
                    return Err(fault(message, "name each constraint once", &item.bytes));
                }
                chain.push(item.name.clone());
            }
            let index = pools.iter().position(|other| *other == pool).unwrap_or(pools.len());
            if index == MAX_CONSTRAINTS {
                let message = format!("a ranking holds at most {MAX_CONSTRAINTS} constraints");
                return Err(fault(message, "leave some out", &group[0].bytes));
            }
            if index == pools.len() {
                pools.push(pool);
            }
            places.push((group[0].clone(), index));
        }
        Ok(Self::sorted(&pools, &order_of(&places, pools.len())?))
    }

    /// Renumbers the constraints so that each comes before all that it dominates.
    fn sorted(pools: &[Vec<String>], order: &Order) -> Self {
        let linear = order.linear();
        let mut sorted = Order::unranked(linear.len());
        for low in 0..linear.len() {
            for high in (0..low).rev().filter(|&high| order.dominates(linear[high], linear[low])) {
                let acyclic = sorted.insert(high, low);
                assert!(acyclic);
            }
        }
        Self { pools: linear.iter().map(|&index| pools[index].clone()).collect(), order: sorted }
    }

    /// The rankings of several strata side by side, with the name of its stratum before each
    /// constraint's. Nothing ranks the constraints of one with those of another.
    pub(crate) fn of_strata<'a>(strata: impl Iterator<Item = (&'a str, &'a Self)> + Clone) -> Self {
        let qualified = |(stratum, own): (&'a str, &'a Self)| {
            own.names().into_iter().map(move |name| vec![format!("{stratum}:{name}")])
        };
        let pools = strata.clone().flat_map(qualified).collect();
        Self { pools, order: Order::side_by_side(strata.map(|(_, own)| &own.order)) }
    }

    /// The constraints at these places in one chain, each after its operator.
    pub(crate) fn rearranged(&self, places: &[usize], joints: &[Joint]) -> Self {
        let (mut order, mut above) = (Order::unranked(places.len()), 0);
        for (low, &joint) in joints.iter().enumerate() {
            above = if joint == Joint::Below { low } else { above };
            let acyclic = (0..above).rev().all(|high| order.insert(high, low));
            assert!(acyclic);
        }
        Self { pools: places.iter().map(|&place| self.pools[place].clone()).collect(), order }
    }

    /// The constraints, each before all that it dominates. A pool is named `B + C`.
    pub fn names(&self) -> Vec<String> {
        self.pools.iter().map(|pool| pool.join(" + ")).collect()
    }

    /// Which of [`names`](Self::names) dominate which.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The constraints behind each of [`names`](Self::names).
    pub(crate) fn pools(&self) -> &[Vec<String>] {
        &self.pools
    }
}

/// Replaces `...`. Unless `within` says otherwise, the operator before it joins its names.
pub(crate) fn expand_rest(items: Vec<Item>, rest: &[String], within: Option<Joint>) -> Vec<Item> {
    let unnamed = || rest.iter().filter(|name| items.iter().all(|item| item.name != **name));
    let mut expanded = Vec::new();
    let mut pending = None;
    for item in &items {
        // Where `...` stands for nothing, the stronger of the operators around it remains.
        let joint = match pending.take() {
            Some(earlier) if (earlier as u8) < item.joint as u8 => earlier,
            _ => item.joint,
        };
        if item.name != REST {
            expanded.push(Item { joint, ..item.clone() });
            continue;
        }
        pending = Some(joint);
        let within =
            within.unwrap_or(if joint == Joint::NewChain { Joint::Below } else { item.joint });
        for name in unnamed() {
            let joint = pending.take().unwrap_or(within);
            expanded.push(Item { joint, name: name.clone(), bytes: item.bytes.clone() });
        }
    }
    expanded
}

fn order_of(places: &[(Item, usize)], count: usize) -> std::result::Result<Order, Fault> {
    let mut order = Order::unranked(count);
    let (mut upper, mut stratum) = (Vec::new(), Vec::new());
    for (item, index) in places {
        match item.joint {
            Joint::NewChain => (upper, stratum) = (Vec::new(), Vec::new()),
            Joint::Below => upper = std::mem::take(&mut stratum),
            Joint::Beside | Joint::Pooled => {}
        }
        if !upper.iter().all(|&high| order.insert(high, *index)) {
            let message =
                format!("`{}` is ranked both above and below another constraint", item.name);
            return Err(fault(message, "remove one of the two rankings", &item.bytes));
        }
        stratum.push(*index);
    }
    Ok(order)
}

/// Splits a ranking into names and operators. A `known` name may itself contain operators.
pub(crate) fn read_items(text: &str, known: &[String]) -> std::result::Result<Vec<Item>, Fault> {
    let joint_at = |at: usize| JOINTS.iter().find(|(sign, _)| text[at..].starts_with(sign));
    let skip = |at: usize, brace: char| {
        text.len() - text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == brace).len()
    };
    let is_boundary = |at: usize| at == text.len() || skip(at, '}') > at || joint_at(at).is_some();
    let known_end = |start: usize| {
        let matching = known.iter().filter(|name| text[start..].starts_with(name.as_str()));
        matching.map(|name| start + name.len()).filter(|&end| is_boundary(end)).max()
    };
    let mut items = Vec::new();
    let (mut joint, mut at) = (Joint::NewChain, 0);
    loop {
        let start = skip(at, if known_end(skip(at, ' ')).is_some() { ' ' } else { '{' });
        let end = known_end(start).unwrap_or_else(|| {
            let mut depth = 0;
            let outside = text[start..].char_indices().find(|&(offset, c)| {
                let ends = depth <= 0 && is_boundary(start + offset);
                depth += i64::from(c == '(') - i64::from(c == ')');
                ends
            });
            outside.map_or(text.len(), |(offset, _)| start + offset)
        });
        if end == start {
            let hint = "write a ranking as `A >> B, C >> D`";
            return Err(fault(
                "a constraint's name is missing in the ranking",
                hint,
                &(start..end),
            ));
        }
        let name = if &text[start..end] == "…" { REST } else { &text[start..end] };
        let name =
            if known_end(start).is_some() { name.to_owned() } else { without_spare_spaces(name) };
        items.push(Item { joint, name: name.clone(), bytes: start..end });
        at = skip(end, '}');
        if at == text.len() {
            return Ok(items);
        }
        let Some(&(sign, next)) = joint_at(at) else {
            let message = format!("`>>` is missing after `{name}`");
            let hint = "put `>>` between ranked constraints and `,` between unranked ones";
            return Err(fault(message, hint, &(at..at)));
        };
        (joint, at) = (next, at + sign.len());
    }
}

/// One spelling for a name with arguments, so that `Ident(back, root)` is `Ident(back,root)`.
fn without_spare_spaces(name: &str) -> String {
    let spaced = Vec::from_iter(name.split_whitespace()).join(" ");
    [(", ", ","), (" ,", ","), ("( ", "("), (" )", ")")]
        .iter()
        .fold(spaced, |name, (from, to)| name.replace(from, to))
}

fn fault(message: impl Into<String>, hint: &str, bytes: &Range<usize>) -> Fault {
    (Error::new(ErrorKind::Grammar, message).with_hint(hint), bytes.clone())
}

/// The places among `known` of the constraints in a list such as `A, B`, where `...` is the rest.
pub(crate) fn named_places(list: &str, known: &[String]) -> Result<Vec<usize>> {
    let is_list = |items: &Vec<Item>| items.iter().skip(1).all(|item| item.joint == Joint::Beside);
    let items = read_items(&clean(list), known).ok().filter(is_list).ok_or_else(|| {
        Error::new(ErrorKind::Usage, format!("`{}` is not a list of constraints", excerpt(list)))
            .with_hint("separate their names with commas, as in `Max, Dep`")
    })?;
    let place = |item: Item| {
        let found = known.iter().position(|name| *name == item.name);
        found.ok_or_else(|| unknown_constraint(&item.name, known))
    };
    expand_rest(items, known, None).into_iter().map(place).collect()
}

pub(crate) fn unknown_constraint(name: &str, known: &[String]) -> Error {
    let hint = did_you_mean(name, known)
        .unwrap_or_else(|| format!("the constraints are: {}", known.join(", ")));
    Error::new(ErrorKind::Grammar, format!("there is no constraint `{name}`")).with_hint(hint)
}

/// The ranking as text that [`Ranking::parse`] reads back.
impl fmt::Display for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (names, order) = (self.names(), &self.order);
        let indices: Vec<_> = (0..names.len()).collect();
        let join = |some: &[usize]| some.iter().map(|&c| &*names[c]).collect::<Vec<_>>().join(", ");
        let strata: Vec<_> = indices.chunk_by(|&a, &b| order.above(a) == order.above(b)).collect();
        if strata.iter().all(|stratum| order.above(stratum[0]).len() == stratum[0]) {
            return f.write_str(&strata.into_iter().map(join).collect::<Vec<_>>().join(" >> "));
        }
        let chains = indices.iter().filter_map(|&low| {
            let above = order.above(low);
            let is_direct = |high: &usize| !above.iter().any(|&mid| order.dominates(*high, mid));
            let direct: Vec<_> = above.iter().copied().filter(is_direct).collect();
            if direct.is_empty() {
                let is_alone = !indices.iter().any(|&other| order.dominates(low, other));
                return is_alone.then(|| names[low].clone());
            }
            Some(format!("{} >> {}", join(&direct), names[low]))
        });
        f.write_str(&chains.collect::<Vec<_>>().join("; "))
    }
}
