//! A quick, seeded stand-in for `cargo fuzz`: it damages the samples and the benchmarks.

#[path = "../fuzz/property.rs"]
mod property;

use pentoxide::internal::Language;

use crate::support::{programs, seeds};

#[test]
fn random_damage_gives_errors_or_rust_that_parses() {
    for language in Language::ALL {
        let programs = programs(language);
        for seed in seeds(0..200) {
            let mut random = fastrand::Rng::with_seed(seed);
            let [mut bytes, other] = [(); 2].map(|()| random.choice(&programs).unwrap().clone().into_bytes());
            for _ in 0..random.usize(1..4) {
                let mut range = |length: usize| {
                    let start = random.usize(..=length);
                    start..length.min(start + random.usize(..8))
                };
                let (to, from) = (range(bytes.len()), range(other.len()));
                bytes.splice(to, other[from].iter().copied().chain((seed % 8 == 0).then(|| random.u8(..))));
            }
            property::holds(language.name, &bytes);
        }
    }
}
