//! How far the property tests search.

/// `count` seeds, or with `FSOT_DEPTH=20` twenty times as many.
pub(crate) fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("FSOT_DEPTH").map_or(1, |depth| depth.parse().unwrap())
}
