//! The rows of a textbook's tableau: the winners, and the losers that argue for the ranking.

use super::condition::{Condition, are_consistent};
use super::pool::Tie;
use super::source::Source;
use super::tableau::Row;
use super::twins::tell_apart;
use crate::automata::Count;
use crate::base::IndexMap;
use crate::eval::filter::Filter;
use crate::{ConstraintKind, Order, Result, Violations};

/// The most forms that are shown of winners with the same marks.
const WINNING_FORMS: usize = 4;

/// What a brief tableau knows beyond its rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Abridgement {
    /// The losers that argue for the ranking but found no room.
    pub(super) omitted: usize,
    /// By their marks: how many candidates the rows stand for, and what tells them from others
    /// that print alike.
    pub(super) ties: IndexMap<Violations, (Count, Option<String>)>,
}

/// Candidates with the same marks, and those of them to show.
struct Entry<'a> {
    tie: Tie<'a>,
    rows: Vec<Row>,
}

impl Source {
    /// The brief tableau's rows for `input`, which include the `named` ones. Rows with the same
    /// marks count as one, and losers that nobody named are left out beyond `most`.
    pub(super) fn brief_rows(
        &self,
        input: &str,
        order: &Order,
        named: Vec<Row>,
        most: usize,
    ) -> Result<(Vec<Row>, Abridgement)> {
        let (ranking, mut entries) = (order.linear(), IndexMap::default());
        for tie in self.winners(input, order)? {
            entries.insert(tie.violations.clone(), Entry { tie, rows: Vec::new() });
        }
        let winners = Vec::from_iter(entries.keys().cloned());
        for shown in named.into_iter().chain(self.faithful(input, &ranking)?) {
            if !entries.contains_key(&shown.violations) {
                let all = self.best(input, &Filter::exactly(&shown.violations), &ranking)?;
                entries.extend(
                    all.map(|tie| (tie.violations.clone(), Entry { tie, rows: Vec::new() })),
                );
            }
            let rows = entries.get_mut(&shown.violations).map(|entry| &mut entry.rows);
            if let Some(rows) = rows.filter(|rows| rows.iter().all(|row| row.form != shown.form)) {
                rows.push(shown);
            }
        }
        let mut omitted = 0;
        let (merit, is_weighed) = (self.merit(&ranking)?, self.theory().is_harmonic());
        if let Some(winner) = winners.iter().min_by_key(|marks| merit(marks)) {
            let mut losers = match is_weighed {
                true => self.repairs(input, winner, most)?,
                false => self.arguing_losers(input, winner, &ranking)?,
            };
            losers.retain(|marks, _| !entries.contains_key(marks));
            let (all, sure) = (losers.len(), Vec::from_iter(entries.keys().cloned()));
            match (is_weighed, most.saturating_sub(sure.len())) {
                (true, room) => losers.truncate(room),
                (false, room) => keep_most_telling(&mut losers, winner, &sure, room),
            }
            omitted = all - losers.len();
            for (marks, filters) in losers {
                let tie = self.best(input, &filters, &ranking)?;
                entries.extend(tie.map(|tie| (marks, Entry { tie, rows: Vec::new() })));
            }
        }
        entries.sort_by_cached_key(|marks, _| merit(marks));
        choose_forms(&mut entries, &winners)?;
        let shown = entries.values().map(|entry| (&entry.tie.pool, &entry.rows[..]));
        let mut abridgement = Abridgement { omitted, ..Abridgement::default() };
        for ((marks, entry), structure) in entries.iter().zip(tell_apart(&Vec::from_iter(shown))?) {
            abridgement.ties.insert(marks.clone(), (entry.tie.pool.count()?, structure));
        }
        Ok((entries.into_values().flat_map(|entry| entry.rows).collect(), abridgement))
    }

    /// The best candidate that changes no segment, and as little else as it can.
    fn faithful(&self, input: &str, ranking: &[usize]) -> Result<Option<Row>> {
        let mut faithfulness_first = ranking.to_vec();
        faithfulness_first
            .sort_by_key(|&c| self.constraints()[c].kind != ConstraintKind::Faithfulness);
        let best = self.best_passing(input, &[Filter::Faithful], &faithfulness_first)?;
        best.map(|tie| tie.example()).transpose()
    }
}

/// If the `losers` need more `room` than there is, drops those that no ranking could prefer to the
/// other rows; then those whose argument follows from the others'; then the least harmonic.
fn keep_most_telling<T>(
    losers: &mut IndexMap<Violations, T>,
    winner: &[u64],
    sure: &[Violations],
    room: usize,
) {
    if losers.len() <= room {
        return;
    }
    let all = Vec::from_iter(sure.iter().chain(losers.keys()).cloned());
    let unranked = Order::unranked(winner.len());
    losers.retain(|own, _| unranked.can_win(own, all.iter().map(|rival| &rival[..])));
    for at in (0..losers.len()).rev() {
        let condition = |(index, marks): (usize, &Violations)| match index == at {
            true => Condition::between(marks, winner),
            false => Condition::between(winner, marks),
        };
        let doubted = Vec::from_iter(losers.keys().chain(sure).enumerate().map(condition));
        if losers.len() > room && !are_consistent(doubted.iter()) {
            losers.shift_remove_index(at);
        }
    }
    losers.truncate(room);
}

/// Shows a few forms of the `winners`, and of a loser one: if it can, one that no other row has.
fn choose_forms(
    entries: &mut IndexMap<Violations, Entry<'_>>,
    winners: &[Violations],
) -> Result<()> {
    for at in 0..entries.len() {
        let Entry { tie, rows } = &entries[at];
        let wanted = if winners.contains(&tie.violations) { WINNING_FORMS } else { 1 };
        let mut more =
            if rows.len() < wanted { tie.rows(2 * WINNING_FORMS)?.0 } else { Vec::new() };
        more.retain(|new| rows.iter().all(|row| row.form != new.form));
        let is_taken =
            |new: &Row| entries.values().flat_map(|e| &e.rows).any(|row| row.form == new.form);
        more.sort_by_key(|new| wanted == 1 && is_taken(new));
        more.truncate(wanted.saturating_sub(rows.len()));
        entries[at].rows.append(&mut more);
    }
    Ok(())
}
