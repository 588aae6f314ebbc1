//! Splitting a plain input into segments with one look-up for each byte.
//!
//! Where a segment ends is hard for a processor to predict, so the scanner has no branch on it.
//! It never backs up either: an input that needs that is left to the ordinary reader.

use crate::Grammar;
use crate::base::IndexSet;
use crate::grammar::notation::{Prefix, Trie};

pub(super) struct Scanner {
    /// Each byte's place in a row. Bytes that are in no segment share place 0.
    places: [u8; 256],
    /// A row for each state, the first being the state between segments. Empty if nothing is read.
    moves: Vec<Move>,
}

#[derive(Clone, Copy)]
struct Move {
    /// Where the next state's row starts.
    row: u16,
    /// The segment that ended before this byte, or 0.
    segment: u16,
}

impl Scanner {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let scanner = || Self::tabulate(&grammar.compiled.notation.composed);
        let scanner = grammar.alphabet().has_plain_inputs().then(scanner).flatten();
        scanner.unwrap_or(Self { places: [0; 256], moves: Vec::new() })
    }

    /// None if the table would be too large.
    fn tabulate(trie: &Trie) -> Option<Self> {
        // UTF-8 has no byte 0xff, so it can stand for all the unused ones.
        let (mut places, mut bytes) = ([0; 256], vec![0xff]);
        for byte in (0..0xff).filter(|&byte| byte == b' ' || trie.has_byte(byte)) {
            places[usize::from(byte)] = bytes.len() as u8;
            bytes.push(byte);
        }
        let (mut states, mut moves) = (IndexSet::from_iter([Some(Prefix::EMPTY)]), Vec::new());
        while let Some(&state) = states.get_index(moves.len() / bytes.len()) {
            for &byte in &bytes {
                let (segment, next) = state.map_or((0, None), |prefix| follow(trie, prefix, byte));
                let row = u16::try_from(states.insert_full(next).0 * bytes.len()).ok()?;
                moves.push(Move { row, segment });
            }
        }
        Some(Self { places, moves })
    }

    /// Puts the segments of `text` at the start of `buffer`, and gives their number. None if the
    /// ordinary reader must decide.
    pub(super) fn scan(&self, text: &str, buffer: &mut Vec<u32>) -> Option<usize> {
        if buffer.len() <= text.len() {
            buffer.resize(text.len() + 1, 0);
        }
        let (moves, segments, mut row, mut count) = (&self.moves[..], &mut buffer[..], 0, 0);
        let mut read = |byte: u8| {
            let next = moves.get(usize::from(row) + usize::from(self.places[usize::from(byte)]))?;
            segments[count] = next.segment.into();
            count += usize::from(next.segment != 0);
            row = next.row;
            Some(())
        };
        text.bytes().try_for_each(&mut read)?;
        read(b' ')?;
        (row == 0 && count > 0).then_some(count)
    }
}

/// The segment that `byte` shows to have ended, or 0, and the next state; none if it is stuck.
fn follow(trie: &Trie, prefix: Prefix, byte: u8) -> (u16, Option<Prefix>) {
    let fresh = if byte == b' ' { Some(Prefix::EMPTY) } else { trie.extend(Prefix::EMPTY, byte) };
    if prefix == Prefix::EMPTY {
        return (0, fresh);
    }
    match (trie.extend(prefix, byte), prefix.token()) {
        (None, Some(segment)) => (segment, fresh),
        (longer, _) => (0, longer),
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::eval::input::read_plain;

    fn grammar(segments: &str) -> Grammar {
        Grammar::new(&format!("segments {segments}\ngen = same*")).unwrap()
    }

    fn scan(scanner: &Scanner, text: &str) -> Option<Vec<u32>> {
        let mut buffer = vec![9; 3];
        scanner.scan(text, &mut buffer).map(|count| buffer[..count].to_vec())
    }

    #[test]
    fn what_it_reads_the_ordinary_reader_reads_alike() {
        let text = |random: &mut Rng, letters: &[char], most: usize| {
            let length = random.usize(1..=most);
            String::from_iter((0..length).map(|_| letters[random.usize(..letters.len())]))
        };
        let mut compared = 0;
        for seed in 0..200 {
            let random = &mut Rng::with_seed(seed);
            let spellings: IndexSet<_> =
                (0..8).map(|_| text(random, &['t', 'ʃ', 'ʒ'], 3)).collect();
            let grammar = grammar(&Vec::from_iter(spellings).join(" "));
            let scanner = Scanner::new(&grammar);
            for _ in 0..200 {
                let input = text(random, &['t', 't', 'ʃ', 'ʃ', 'ʒ', 'ʒ', ' ', ' ', 'x'], 7);
                let Some(scanned) = scan(&scanner, &input) else { continue };
                let read = read_plain(&grammar, &input);
                let read = read.map(|segments| segments.into_iter().map(u32::from).collect());
                assert_eq!(read, Some(scanned), "{seed}: {input}");
                compared += 1;
            }
        }
        assert!(compared > 4_000, "{compared}");
    }

    #[test]
    fn an_input_that_needs_backing_up_is_left_to_the_ordinary_reader() {
        let grammar = grammar("n d ndz a");
        let scanner = Scanner::new(&grammar);
        assert_eq!(scan(&scanner, "ndzan  da"), Some(vec![3, 4, 1, 2, 4]));
        assert_eq!(scan(&scanner, "nda"), None);
        assert_eq!(crate::Deriver::new(&grammar).forms("nda", 9).unwrap().items, ["nda"]);
    }

    #[test]
    fn so_is_every_input_if_the_table_would_be_too_large() {
        let long = Vec::from_iter(('a'..='z').map(|letter| letter.to_string().repeat(100)));
        let grammar = grammar(&long.join(" "));
        assert_eq!(scan(&Scanner::new(&grammar), &long[1]), None);
        assert_eq!(crate::Deriver::new(&grammar).forms(&long[1], 9).unwrap().items, long[1..2]);
    }
}
