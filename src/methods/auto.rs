//! Which method `auto` uses at each height.

use super::{Entry, arcs, euler_maclaurin, primes, riemann_siegel, wheel};

/// Each method, with the height from which it is the fastest. Those heights are where the timings
/// cross on a Zen 3. The second is where the RS formula starts, and the last is where filling the
/// table of primes begins to slow a process that wants just one value.
const FASTEST_FROM: [(f64, Entry); 5] = [
    (0.0, Entry::of::<euler_maclaurin::EulerMaclaurin>()),
    (1e3, Entry::of::<riemann_siegel::Rs>()),
    (3e7, Entry::of::<wheel::Wheel>()),
    (6e8, Entry::of::<primes::Primes>()),
    (2e14, Entry::of::<arcs::Arcs>()),
];

// Each method is accurate all the way to where the next takes over.
const _: () = {
    let mut index = 1;
    while index < FASTEST_FROM.len() {
        let (from, entry) = &FASTEST_FROM[index];
        assert!(entry.heights.0 <= *from && *from <= FASTEST_FROM[index - 1].1.heights.1);
        index += 1;
    }
};

/// The fastest accurate method at |t|.
#[inline]
pub(crate) fn fastest(t: f64) -> Entry {
    FASTEST_FROM[FASTEST_FROM[1..].iter().take_while(|(from, _)| t >= *from).count()].1
}
