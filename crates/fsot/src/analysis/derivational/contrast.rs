//! The languages that one theory predicts and another does not.

use crate::analysis::{Source, Typology};
use crate::base::text::excerpt;
use crate::base::{IndexMap, IndexSet};
use crate::{Error, ErrorKind, Result, Weights};

/// How the typologies of two analyses differ. A language is its forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contrast {
    /// The inputs that both can derive.
    pub inputs: Vec<String>,
    /// The others, each with the reason.
    pub skipped: Vec<(String, Error)>,
    /// The number of languages that both have.
    pub shared: usize,
    /// Those that only the first has.
    pub first: Vec<Novelty>,
    /// Those that only the second has.
    pub second: Vec<Novelty>,
}

/// A language that only one of two analyses has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Novelty {
    /// The winning forms of each of [`Contrast::inputs`].
    pub winners: Vec<Vec<String>>,
    /// Inputs that show it, by their index: no language of the other analysis has these forms for
    /// all of them. None is spare, and it is one input wherever one will do.
    pub witnesses: Vec<usize>,
    /// A ranking that gives it, unless the theory has weights.
    pub ranking: Option<String>,
    /// Otherwise, weights that give it.
    pub weights: Option<Weights>,
}

/// For each language, the numbers of its inputs' sets of forms, and a ranking or weights that give it.
type Languages = IndexMap<Vec<usize>, (Option<String>, Option<Weights>)>;

impl Source {
    /// The languages over `inputs` that only we predict, and those that only `other` does.
    pub fn compare_languages(&self, other: &Self, inputs: &[impl AsRef<str>]) -> Result<Contrast> {
        let [first, second] =
            [self, other].map(|own| own.with_form_limit(own.limits().ties).typology(inputs));
        let (first, second) = (first?, second?);
        let derived = |typology: &Typology| {
            IndexSet::from_iter(typology.inputs.iter().map(|own| own.input.clone()))
        };
        let inputs = Vec::from_iter(derived(&first).intersection(&derived(&second)).cloned());
        let skipped = IndexMap::from_iter(first.skipped.iter().chain(&second.skipped).cloned());
        if let Some(error) = skipped.values().next().filter(|_| inputs.is_empty()) {
            return Err(error.clone());
        }
        let mut sets = IndexSet::default();
        let (first, second) =
            (languages(&first, &inputs, &mut sets)?, languages(&second, &inputs, &mut sets)?);
        let only = |own: &Languages, others: &Languages| {
            let novelty = |(forms, cause): (&Vec<usize>, &(_, _))| {
                self.limits().monitor.check()?;
                let winners = forms.iter().map(|&set| sets[set].clone()).collect();
                let (ranking, weights) = cause.clone();
                Ok(Novelty { winners, witnesses: witnesses(forms, others), ranking, weights })
            };
            own.iter()
                .filter(|(forms, _)| !others.contains_key(*forms))
                .map(novelty)
                .collect::<Result<Vec<_>>>()
        };
        let (ours, theirs) = (only(&first, &second)?, only(&second, &first)?);
        let (shared, skipped) = (first.len() - ours.len(), skipped.into_iter().collect());
        Ok(Contrast { inputs, skipped, shared, first: ours, second: theirs })
    }
}

/// The distinct languages of a typology over some of its `inputs`. `sets` numbers their forms.
fn languages(
    typology: &Typology,
    inputs: &[String],
    sets: &mut IndexSet<Vec<String>>,
) -> Result<Languages> {
    let places =
        IndexMap::from_iter(typology.inputs.iter().enumerate().map(|(at, own)| (&own.input, at)));
    let mut numbers = Vec::new();
    for at in inputs.iter().map(|input| places[input]) {
        let all = &typology.inputs[at];
        if all.contenders.iter().any(|contender| contender.is_cut) {
            let message = format!(
                "/{}/ has too many tied forms for its languages to be compared",
                excerpt(&all.input)
            );
            let hint =
                "rank a constraint that tells them apart, or raise the limit with --max-ties";
            return Err(Error::new(ErrorKind::Limit, message).with_hint(hint));
        }
        let number = |mut forms: Vec<String>| {
            forms.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            sets.insert_full(forms).0
        };
        numbers.push((
            at,
            Vec::from_iter(all.contenders.iter().map(|own| own.forms.clone()).map(number)),
        ));
    }
    let mut languages = Languages::default();
    for language in &typology.languages {
        let forms = numbers.iter().map(|(at, own)| own[language.winners[*at]]).collect();
        let names = |stratum: &Vec<usize>| {
            Vec::from_iter(stratum.iter().map(|&c| &*typology.constraints[c].name)).join(", ")
        };
        let ranking = || Vec::from_iter(language.strata.iter().map(names)).join(" >> ");
        languages.entry(forms).or_insert_with(|| {
            (language.weights.is_none().then(ranking), language.weights.clone())
        });
    }
    Ok(languages)
}

/// Inputs on which each of the `others` differs from `language` somewhere, with none to spare.
fn witnesses(language: &[usize], others: &Languages) -> Vec<usize> {
    let agreeing = |inputs: &[usize]| {
        others.keys().filter(|other| inputs.iter().all(|&at| other[at] == language[at])).count()
    };
    let mut chosen = Vec::new();
    while agreeing(&chosen) > 0 {
        chosen
            .extend((0..language.len()).min_by_key(|&at| agreeing(&[&chosen[..], &[at]].concat())));
    }
    for at in (0..chosen.len()).rev() {
        if agreeing(&[&chosen[..at], &chosen[at + 1..]].concat()) == 0 {
            chosen.remove(at);
        }
    }
    chosen.sort_unstable();
    chosen
}
