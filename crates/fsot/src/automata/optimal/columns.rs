//! A filter that rejects a path if a rival certainly costs less.
//!
//! Its state is a column: where the rivals are that have read the same input, and how far each
//! lags behind the path. There are finitely many columns, because a rival that lags too far is
//! forgotten, and a lead that is too long is shortened. Both only ever favour the path.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{END, INSERTED, Step, Tally};
use crate::Result;
use crate::automata::net::{Effort, Net};

/// The lag of a rival that has won at an earlier letter, under [`Tally::Rightward`].
const AHEAD: i32 = i32::MIN / 2;

/// A rival's state, and what it has of pairs beyond what the path has.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    state: u32,
    firsts: i16,
    /// Each costs as many marks as the path has firsts, which is a number without bound. So it is
    /// not added to the lag, but waits for a second of the other side to cancel it.
    seconds: i16,
}

/// A rival costs at most this lag, and its waiting seconds, more than the path.
type Rival = (Place, i32);

#[derive(PartialEq, Eq, Hash)]
struct Column {
    /// The path has at least so many firsts: just so many, if that is below the ceiling.
    firsts: i32,
    rivals: Box<[Rival]>,
}

struct Pass<'a> {
    paths: &'a Net<Step>,
    tally: Tally,
    /// The longest lag or lead that is remembered.
    window: i32,
    /// The same for firsts and seconds.
    spread: i16,
    /// The most firsts that are counted.
    ceiling: i32,
    lags: FxHashMap<Place, i32>,
    effort: &'a Effort<'a>,
}

/// A deterministic automaton that accepts the steps of every cheapest path, and of no path that
/// a rival beats without ever lagging or leading by more than `reach` units.
pub(super) fn unbeaten(
    paths: &Net<Step>,
    tally: Tally,
    (reach, unit): (i32, i32),
    effort: &Effort<'_>,
) -> Result<Net<Step>> {
    let mut pass = Pass {
        paths,
        tally,
        window: if tally == Tally::Leftward { 2 * reach * unit + 1 } else { reach * unit },
        spread: (reach as i16 + 1) / 2,
        ceiling: 2 * reach,
        lags: FxHashMap::default(),
        effort,
    };
    let (start, mut bytes) = (pass.column(vec![Rival::default()], 0)?, 0);
    let filter = Net::build(start, effort, |column, exits| {
        bytes += 2 * size_of_val(&*column.rivals);
        effort.limits.check(0, bytes)?;
        pass.follow(column, exits)?;
        Ok(column.ties().any(|state| paths.is_final(state)))
    })?;
    filter.trim(effort)?.merged(effort)
}

impl Column {
    /// Where the path itself can be: it is among its rivals, unless one in its state is ahead.
    fn ties(&self) -> impl Iterator<Item = u32> {
        let is_tied = |(place, lag): &&Rival| (place.firsts, place.seconds, *lag) == (0, 0, 0);
        self.rivals.iter().filter(is_tied).map(|(place, _)| place.state)
    }
}

impl Pass<'_> {
    fn follow(&mut self, column: &Column, exits: &mut Vec<(Step, Column)>) -> Result<()> {
        let paths = self.paths;
        let mut own = Vec::from_iter(column.ties().flat_map(|state| paths.arcs(state)).copied());
        own.sort_unstable();
        own.dedup();
        for same_letter in own.chunk_by(|a, b| a.0.letter == b.0.letter) {
            let rivals = self.reading(column, same_letter[0].0.letter)?;
            for same_step in same_letter.chunk_by(|a, b| a.0 == b.0) {
                let step = same_step[0].0;
                let firsts = self.ceiling.min(column.firsts + i32::from(step.is_first));
                let rivals = rivals.iter().filter_map(|&rival| self.against(rival, step, firsts));
                let next = self.column(rivals.collect(), firsts)?;
                if next.ties().any(|state| same_step.binary_search(&(step, state)).is_ok()) {
                    exits.push((step, next));
                }
            }
        }
        Ok(())
    }

    /// The rivals after they have read a letter.
    fn reading(&self, column: &Column, letter: u16) -> Result<Vec<Rival>> {
        if letter == INSERTED {
            return Ok(column.rivals.to_vec());
        }
        let mut rivals = Vec::new();
        for &rival in &column.rivals {
            let arcs = self.paths.arcs_with(rival.0.state, letter, |step| step.letter);
            rivals.extend(arcs.iter().map(|&arc| self.taking(rival, arc)));
        }
        self.effort.spend(column.rivals.len() + rivals.len())?;
        rivals.sort_unstable();
        rivals.dedup_by_key(|&mut (place, _)| place);
        Ok(rivals)
    }

    /// From the right, one mark outweighs all the earlier letters, which leave a lag of 1 at most.
    fn marks(&self, step: Step) -> i32 {
        i32::from(step.marks) << u8::from(self.tally == Tally::Leftward)
    }

    fn taking(&self, (place, lag): Rival, (step, state): (Step, u32)) -> Rival {
        let firsts = place.firsts + i16::from(step.is_first);
        let seconds = place.seconds + i16::from(step.is_second);
        let pairs = if step.is_second { place.firsts.into() } else { 0 };
        (Place { state, firsts, seconds }, lag + self.marks(step) + pairs)
    }

    /// A rival as it stands after the path has taken a step, and so has at least these `firsts`.
    fn against(&self, (mut place, mut lag): Rival, step: Step, firsts: i32) -> Option<Rival> {
        lag -= self.marks(step);
        place.seconds -= i16::from(step.is_second);
        if step.is_first {
            place.firsts -= 1;
            lag -= i32::from(place.seconds);
        }
        if step.letter == END {
            if place.seconds > 0 && firsts == self.ceiling {
                return None;
            }
            lag += i32::from(place.seconds) * firsts;
            place = Place { state: place.state, ..Place::default() };
        }
        match self.tally {
            Tally::Rightward if step.letter != INSERTED => {
                (lag <= 0).then_some((place, if lag < 0 { AHEAD } else { 0 }))
            }
            Tally::Leftward if step.letter != INSERTED => Some((place, lag.signum())),
            _ => Some((place, lag)),
        }
    }

    /// The column of these rivals, and of all that they become without reading.
    fn column(&mut self, mut stack: Vec<Rival>, firsts: i32) -> Result<Column> {
        let mut steps = 1;
        while let Some((mut place, lag)) = stack.pop() {
            steps += 1;
            if place.seconds < 0 {
                // No second of the rival may ever cancel the path's, so it is also written off.
                stack.push((Place { seconds: place.seconds + 1, ..place }, lag - firsts));
            }
            place.firsts = place.firsts.max(-self.spread);
            if lag > self.window || place.firsts.max(place.seconds.abs()) > self.spread {
                continue;
            }
            match self.lags.entry(place) {
                Entry::Occupied(known) if *known.get() <= lag => continue,
                entry => entry.insert_entry(lag),
            };
            let arcs = self.paths.arcs(place.state).iter();
            let inserted = arcs.take_while(|(step, _)| step.letter == INSERTED);
            stack.extend(inserted.map(|&arc| self.taking((place, lag), arc)));
        }
        self.effort.spend(steps)?;
        let shortened = |lag: i32| if lag < AHEAD / 2 { AHEAD } else { lag.max(-self.window) };
        let mut rivals = Box::from_iter(self.lags.drain().map(|(at, lag)| (at, shortened(lag))));
        rivals.sort_unstable();
        Ok(Column { firsts, rivals })
    }
}
