//! Each analysis against a search over all rankings.

mod brief;
mod fusion;
mod generated;
mod listed;
mod oracle;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u64) -> Config {
    let cases = crate::seeds::seeds(cases).count() as u32;
    Config { cases, rng_seed: RngSeed::Fixed(1994), failure_persistence: None, ..Config::default() }
}
