//! Which method `auto` uses at each height.

use super::{Entry, arcs, euler_maclaurin, riemann_siegel, wheel};

/// Each method, with the height from which it is the fastest. Those heights are where the timings
/// of `cargo bench --bench speed` cross, but for the second, which is where the RS formula starts.
const FASTEST_FROM: [(f64, Entry); 4] = [
    (0.0, Entry::of::<euler_maclaurin::EulerMaclaurin>()),
    (1e3, Entry::of::<riemann_siegel::Rs>()),
    (3e7, Entry::of::<wheel::Wheel>()),
    (2e13, Entry::of::<arcs::Arcs>()),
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
