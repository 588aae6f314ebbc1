//! Files of weights, priors and frequencies, and what a fit writes.

use fsot::Theory;
use fsot::analysis::{Datum, Learner, Prior, Source};
use fsot::formats::{DataFile, PriorFile, Roles, TableauFile, WeightsFile};

use crate::{SYLLABLES, grammar, learn, table};

fn weights(text: &str) -> fsot::Result<WeightsFile> {
    WeightsFile::new("w", text.as_bytes(), None)
}

#[test]
fn weights_are_read_in_any_usual_layout() {
    for text in [
        "Max\t1.5\n*CC\t2\n",
        "Max 1.5\r\n\r\n*CC   2\r\n",
        "Constraint;Weight\nMax;1,5\n*CC;2\n",
        "\"\",\"x\"\n\"Max\",1.5\n\"*CC\",2\n",
        "n,constraint,error,weight\n1,Max,0.1,1.5\n2,*CC,0.3,2\n",
        "Max,*CC\n1.5,2\n",
        "```\nweight,constraint\n1.5,Max\n2,*CC\n```\n",
        ",Max,*CC\nweights,1.5,2\n",
        "{\"Max\": 1.5, \"*CC\": \"2\"}",
        "Input: a\tMax\t*CC\na\t1.0\t0.0\t1.0\n\n|weights| after optimization:\n\
         Max (mu=0.0, sigma^2=1.0E7)\t1.5\n*CC (mu=0.0, sigma^2=1.0E7)\t2.0\nInput:\tCandidate:\n",
    ] {
        let file = weights(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (&*file.weights.to_string(), file.warnings.len()),
            ("Max 1.5, *CC 2", 0),
            "{text}"
        );
    }
    let slip = weights("Max\tl.5\n*CC\t2\n").unwrap();
    assert!(slip.warnings[0].message.contains("row 1: passed over as a title: `Max l.5`"));
    for (text, cause) in [
        ("", "empty"),
        ("Max\n*CC\n", "no constraint has a number"),
        ("Max\t1\n*CC\tx\n", "row 2, column 2: `x` is not a number"),
        ("Max\t1\n*CC\n", "the number is missing"),
        ("constraint,weight\nMax,NaN\n*CC,2\n", "`NaN` is not a number"),
        ("Max\t1\nMax\t2\n", "`Max` comes twice"),
        ("Max\t0\t10\n*CC\t0\t10\n", "a number too many"),
        ("{\"weights\": {\"Max\": null}}", "not a number"),
        ("{\"weights\": ", "not JSON"),
    ] {
        let error = weights(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn the_heading_says_what_the_spread_of_a_prior_is() {
    for (text, warnings) in [
        ("Constraint,Mu,Sigma\nMax,1,10\n", 0),
        ("name\tσ²\tμ\nMax\t100\t1\n", 0),
        ("Max\t1\t200\n", 1),
    ] {
        let file = PriorFile::new("p", text.as_bytes(), None).unwrap();
        assert_eq!(
            (file.priors, file.warnings.len()),
            (vec![Prior::new("Max", 1.0, 10.0)], warnings)
        );
    }
    assert!(PriorFile::new("p", b"Max\t1\t-2\n", None).is_err());
}

#[test]
fn a_third_column_is_the_frequency_for_learning_only() {
    let read = |text: &str, roles: Roles| {
        let file = DataFile::with_roles("d", text.as_bytes(), None, &roles)?;
        Ok::<_, fsot::Error>(Vec::from_iter(file.data.iter().map(Datum::frequency)))
    };
    let expecting = || Roles::default().with_frequencies();
    assert_eq!(read("V\tCV\t3\nV\tV\t0.5\n", expecting()).unwrap(), [3.0, 0.5]);
    assert_eq!(read("V\tCV\t3\nV\tV\t0.5\n", Roles::default()).unwrap(), [1.0, 1.0]);
    assert_eq!(read("input,form,Onset,Dep\nV,CV,0,1\nV,V,1,0\n", expecting()).unwrap(), [1.0, 1.0]);
    assert!(
        read("V\tCV\t3\nV\tV\t-1\n", expecting())
            .unwrap_err()
            .to_string()
            .contains("`-1` is not a frequency")
    );
    assert!(
        read("V\tCV\t0\n", expecting())
            .unwrap_err()
            .to_string()
            .contains("no form has a frequency above 0")
    );
    assert_eq!(Datum::new("a", "b").with_frequency(2.0), Datum::new("a", "b"));

    let file = DataFile::new("d.tsv", b"V\tCV\nV\tCC\n", None).unwrap();
    let error =
        grammar(SYLLABLES, Theory::MaxEnt).learn(&file.data, &Learner::default()).unwrap_err();
    assert!(error.to_string().starts_with("d.tsv, line 2: GEN makes no candidate"), "{error}");
}

#[test]
fn rows_with_one_form_count_its_frequency_once() {
    let total = |file: &TableauFile| {
        Source::from_tableaux(file.tableaux.clone()).unwrap().frequencies()[0].frequency()
    };
    let read = |text: &str| TableauFile::new("t", text.as_bytes(), None).unwrap();
    assert_eq!(total(&read("input,form,hidden,frequency,*A\nx,a,p,5,1\n,a,q,5,\n")), 5.0);
    let mut twins = read("input,form,frequency,*A\nx,a,5,1\n,a,5,\n");
    assert_eq!(total(&twins), 10.0);
    twins.attest(&DataFile::new("d", b"input,form,frequency\nx,a,7\n", None).unwrap()).unwrap();
    assert_eq!(total(&twins), 7.0);
}

#[test]
fn what_a_fit_writes_reads_back_and_stays_text() {
    let source = table(
        "input\tform\tfrequency\t*A, 2\n<x&\t=a\t1\t1\n\tb\t9\t\ny\t<i>\t5\t1\n\td\t5\t\n",
        Theory::MaxEnt,
    );
    let fit = learn(&source, |_| ());
    let file = weights(&fit.to_json().to_string()).unwrap();
    let learned = source.with_weights(&file.weights.to_string()).unwrap();
    assert_eq!(file.theory, Some(Theory::MaxEnt));
    crate::assert_near(learned.probability("y", "d").unwrap(), 0.7, 1e-4);
    assert!(fit.to_tsv().contains("\n<x&\t'=a\t1.0\t0.1\t0.") && fit.to_csv().contains(",'=a,"));
    let svg = fit.to_svg();
    assert!(svg.contains("/&lt;x&amp;/ → =a") && !svg.contains("<i>"));
    assert_eq!(svg.matches("</title></path>").count(), 4);
}
