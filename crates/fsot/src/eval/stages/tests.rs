//! The stages against the plain way, under any ranking, schedule and size of cache.

use fastrand::Rng;

use super::{MANY_SEARCHES, Stages};
use crate::eval::filter::Filter;
use crate::eval::searcher::Searcher;
use crate::{Grammar, Optimum, Order};

const FEATURES: &str = "use syllables\nuse faithfulness\nsegments t d s n a i\ngen = any*
markedness *VoicedCoda = [coda +voice -sonorant]
markedness Left = nucleus before each coda
transducer Either = (any<1> | [!t] | t any<3>)*
ranking Max >> Dep >> Ident(voice) >> Ident(nasal) + Ident(continuant) >> Ident >> Onset >> NoCoda + Left
  >> *VoicedCoda >> Agree(voice,obstruent) >> SonoritySequencing >> OCP(seg) >> Either >> Anchor-R";

fn seeds() -> std::ops::Range<u64> {
    crate::seeds::seeds(60)
}

type MakeInput = fn(&mut Rng) -> String;

fn cases() -> [(Grammar, MakeInput); 3] {
    fn some(random: &mut Rng, letters: &str, most: usize) -> String {
        let letters = Vec::from_iter(letters.chars());
        (0..random.usize(1..=most)).map(|_| letters[random.usize(..letters.len())]).collect()
    }
    let infixes = "use syllables\nuse morphemes\nuse faithfulness\nsegments t s a u\ngen = (same | seg:0 | 0:t)*
ranking NoCoda >> Edgemost-L >> Onset >> Max >> Dep >> *Complex >> Max(root)";
    let tones = "use segmental\nuse association\nsegments t a\nautosegments tone = H L on vowel
gen = (same | tone:0 | 0:tone)*
ranking OCP-Auto >> Dep-Auto >> Max-Auto >> *Float >> Specify >> *Contour >> Link-L";
    let compile = |text| Grammar::new(text).unwrap();
    [
        (compile(FEATURES), |random| some(random, "tdsnaai", 4)),
        (compile(infixes), |random| {
            format!("<{}>{}", some(random, "ut", 2), some(random, "tsa", 4))
        }),
        (compile(tones), |random| format!("{} {}", some(random, "taa", 4), some(random, "HL", 3))),
    ]
}

fn summary(best: Option<Optimum>) -> Option<String> {
    let Optimum { violations, candidates } = best?;
    let (count, first) = (candidates.count().unwrap(), candidates.list(8).unwrap().items);
    let positions = Vec::from_iter(first.iter().map(|one| Vec::from_iter(one.positions())));
    Some(format!("{violations} {count} {positions:?} {:?}", candidates.forms(8).unwrap()))
}

#[test]
fn any_ranking_and_filters_give_the_plain_winners() {
    let mut failing_filters = 0;
    for (grammar, input) in cases() {
        let (count, usual) = (grammar.constraints().len(), 64 << 20);
        let mut engines = [usual, usual, 0].map(|capacity| Stages::new(&grammar, capacity));
        // One puts off all that it can, and spares the culls of quiet constraints.
        (engines[1].schedule.wide, engines[1].searches) = (0, MANY_SEARCHES - 1);
        engines[2].schedule.long = 0;
        for seed in seeds() {
            let (random, mut ranking) = (&mut Rng::with_seed(seed), Vec::from_iter(0..count));
            random.shuffle(&mut ranking);
            let filters = Vec::from_iter((0..random.usize(..3)).map(|_| {
                let (constraint, marks) = (random.usize(..count), random.u64(..3));
                let bounds = [0..=marks, marks..=marks, marks..=u64::MAX];
                match bounds.get(random.usize(..4)) {
                    Some(bounds) => Filter::Marks(constraint, bounds.clone()),
                    None => Filter::Faithful,
                }
            }));
            let input = input(random);
            let passing = grammar.candidates(&input).unwrap().passing(&filters).unwrap();
            let expected = summary(passing.best(&ranking).unwrap());
            failing_filters += usize::from(expected.is_none());
            for stages in &mut engines {
                let found =
                    Searcher::new(stages, &input).unwrap().best(&filters, &ranking).unwrap();
                assert_eq!(summary(found), expected, "{seed}: {input} {ranking:?} {filters:?}");
            }
        }
        assert!(engines.iter().all(|stages| stages.work() > 0));
    }
    assert!((1..seeds().count()).contains(&failing_filters), "{failing_filters}");
}

#[test]
fn many_words_give_the_plain_winners_once_culls_are_spared() {
    for (grammar, input) in cases() {
        let (mut stages, random) = (Stages::new(&grammar, 64 << 20), &mut Rng::with_seed(1));
        let (mut forms, first) = (Default::default(), input(random));
        // The first word's marks make constraints look inviolable that later words violate.
        for _ in 0..MANY_SEARCHES {
            assert!(stages.read(&first).unwrap() && stages.derive(true).unwrap());
        }
        for _ in seeds() {
            let input = input(random);
            let plain = grammar.derive(&input).unwrap();
            assert!(stages.read(&input).unwrap() && stages.derive(false).unwrap());
            if stages.forms(&mut forms) {
                let expected = plain.winners().forms(usize::MAX).unwrap().items;
                assert!(forms.iter().eq(expected.iter().map(String::as_bytes)), "{input}");
            }
            assert!(stages.derive(true).unwrap());
            assert_eq!(
                summary(stages.optimum().ok()),
                summary(plain.optima().first().cloned()),
                "{input}"
            );
        }
    }
}

#[test]
fn trials_find_the_contenders_of_the_plain_search() {
    let mut most = 0;
    for (grammar, input) in cases() {
        let (count, mut stages) = (grammar.constraints().len(), Stages::new(&grammar, 64 << 20));
        for seed in seeds().step_by(3) {
            let (random, mut order) = (&mut Rng::with_seed(seed), Order::unranked(count));
            for _ in 0..random.usize(count / 2..4 * count) {
                let _ = order.insert(random.usize(..count), random.usize(..count));
            }
            let input = input(random);
            let expected = grammar.candidates(&input).unwrap().contenders(&order).unwrap();
            let found = Searcher::new(&mut stages, &input).unwrap().contenders(&order).unwrap();
            most = most.max(found.len());
            let summaries = |all: Vec<_>| Vec::from_iter(all.into_iter().map(Some).map(summary));
            assert_eq!(summaries(found), summaries(expected), "{seed}: {input}");
        }
    }
    assert!(most >= 5, "{most}");
}
