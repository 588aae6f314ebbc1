//! A fit's predicted probabilities against the observed shares.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use crate::analysis::{Fit, Prediction};
use crate::formats::escape::{html, slashed, visible};

/// The square from 0 to 1, and the room to its left, above it, to its right and below it.
const SIDE: f64 = 360.0;
const MARGINS: [f64; 4] = [62.0, 40.0, 22.0, 54.0];
/// Told apart by shape too, for print and for readers who see few colours.
const MARKERS: [(&str, &str); 3] = [
    ("#0b63a8", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0"),
    ("#c2500a", "m0 -5l5 9h-10z"),
    ("#1f7a4d", "m-4 -4h8v8h-8z"),
];
/// The worst predictions are named, if they are at least this far off.
const NAMED: usize = 4;
const LEAST_NAMED_ERROR: f64 = 0.08;
const LONGEST_NAME: usize = 28;
/// A generous width for a character of a name, and the height of a line.
const CHARACTER: (f64, f64) = (6.6, 13.0);

fn place(observed: f64, probability: f64) -> (f64, f64) {
    (MARGINS[0] + SIDE * observed, MARGINS[1] + SIDE * (1.0 - probability))
}

fn name(own: &Prediction) -> String {
    format!("{} → {}", slashed(&own.input), visible(&own.form))
}

impl Fit {
    /// A scatter plot with a point for each prediction. A perfect one lies on the diagonal.
    pub fn to_svg(&self) -> String {
        let (width, height) = (MARGINS[0] + SIDE + MARGINS[2], MARGINS[1] + SIDE + MARGINS[3]);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"'Noto Sans', 'DejaVu Sans', Arial, sans-serif\" \
             font-size=\"13\" fill=\"#1a1a1a\">\n<title>Predicted probability against observed share</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}",
            axes()
        );
        let (mut key, has_key) = (MARGINS[0] + 5.0, self.scores().count() > 1);
        for ((data, score), (colour, shape)) in self.scores().zip(MARKERS) {
            svg += &format!("<g fill=\"{colour}\" fill-opacity=\"0.35\" stroke=\"{colour}\">\n");
            // Thousands of predictions may fall on one spot.
            let mut taken = FxHashSet::default();
            for own in &score.predictions {
                let (x, y) = place(own.observed, own.probability);
                if taken.insert((x.round() as i32, y.round() as i32)) {
                    let (name, observed, predicted) =
                        (html(&name(own)), own.observed, own.probability);
                    svg += &format!(
                        "<path d=\"M{x:.1} {y:.1}{shape}\"><title>{name}: observed {observed:.3}, \
                         predicted {predicted:.3}</title></path>\n"
                    );
                }
            }
            if has_key {
                svg += &format!(
                    "<path d=\"M{key} 18{shape}\"/></g>\n<text x=\"{}\" y=\"22.5\">{data}</text>\n",
                    key + 10.0
                );
                key += 36.0 + 7.0 * data.len() as f64;
            } else {
                svg += "</g>\n";
            }
        }
        svg + &names(self.scores().flat_map(|(_, score)| &score.predictions)) + "</svg>\n"
    }
}

fn axes() -> String {
    let ((left, bottom), (right, top)) = (place(0.0, 0.0), place(1.0, 1.0));
    let mut svg = String::new();
    for share in (0..=5).map(|tick| f64::from(tick) / 5.0) {
        let (x, y) = place(share, share);
        svg += &format!(
            "<path d=\"M{x:.1} {top}V{bottom}M{left} {y:.1}H{right}\" stroke=\"#e2e2e2\"/>\n\
             <text x=\"{x:.1}\" y=\"{}\" text-anchor=\"middle\">{share}</text>\n\
             <text x=\"{}\" y=\"{:.1}\" text-anchor=\"end\">{share}</text>\n",
            bottom + 21.0,
            left - 10.0,
            y + 4.5
        );
    }
    let (x, y) = place(0.5, 0.5);
    svg + &format!(
        "<path d=\"M{left} {top}V{bottom}H{right}\" fill=\"none\" stroke=\"#1a1a1a\"/>\n\
         <path d=\"M{left} {bottom}L{right} {top}\" stroke=\"#777\" stroke-dasharray=\"5 4\"/>\n\
         <text x=\"{x}\" y=\"{}\" text-anchor=\"middle\">Observed share</text>\n\
         <text transform=\"translate(19 {y}) rotate(-90)\" text-anchor=\"middle\">Predicted probability</text>\n",
        bottom + 43.0
    )
}

/// Names the worst predictions, each where it stays in the square and clear of the other names.
fn names<'a>(predictions: impl Iterator<Item = &'a Prediction>) -> String {
    let error = |own: &Prediction| (own.probability - own.observed).abs();
    let mut worst = Vec::from_iter(predictions.filter(|own| error(own) >= LEAST_NAMED_ERROR));
    worst.sort_by(|a, b| error(b).total_cmp(&error(a)));
    let (mut svg, mut taken) = (String::new(), Vec::<(f64, f64, f64)>::new());
    for own in worst.into_iter().take(NAMED) {
        let (x, y) = place(own.observed, own.probability);
        let names = [name(own), visible(&own.form).to_owned()];
        let Some(name) = names.into_iter().find(|name| name.width() <= LONGEST_NAME) else {
            continue;
        };
        let width = CHARACTER.0 * name.width() as f64;
        let mut sides = [(x + 8.0, x + 8.0, "start"), (x - 8.0 - width, x - 8.0, "end")];
        // Away from the diagonal there are fewer points.
        if own.probability > own.observed {
            sides.reverse();
        }
        let fits = |&(left, ..): &(f64, f64, &str)| {
            let is_clear = |&(start, end, height): &(f64, f64, f64)| {
                end < left || start > left + width || (height - y).abs() > CHARACTER.1
            };
            (MARGINS[0]..=MARGINS[0] + SIDE - width).contains(&left) && taken.iter().all(is_clear)
        };
        if let Some((left, x, anchor)) = sides.into_iter().find(fits) {
            let baseline = (y + 4.0).min(MARGINS[1] + SIDE - 4.0);
            svg += &format!(
                "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"11\" text-anchor=\"{anchor}\">{}</text>\n",
                html(&name)
            );
            taken.push((left, left + width, y));
        }
    }
    svg
}
