//! The wheel: the RS sum with about a quarter of its cosines.
//!
//! Fix a modulus M. Each n is in just one way a divisor d of M times a *spoke* k: a number in
//! which each prime p of M has an exponent divisible by one more than its exponent in M. So
//!
//! Σ_{n ≤ N} n^(-s) = Σ_k k^(-s)·G(N/k), with G(y) = Σ_{d | M, d ≤ y} d^(-s).
//!
//! G is constant over long runs of k. Its argument joins θ, and its modulus leaves the sum.

use crate::log_table::{Factors, LogTable};
use crate::loops::table::TableRun;
use crate::precise::{CompensatedSum, Wide};
use crate::{Error, Kernels, RsTerms, reference};
use std::f64::consts::TAU;
use std::ops::Range;

const SMALL: &Factors = &[(2, 3), (3, 1)];
const LARGE: &Factors = &[(2, 3), (3, 2), (5, 1), (7, 1)];

static SMALL_TABLE: LogTable<1656, 10> = LogTable::new();
static LARGE_TABLE: LogTable<1128, 540> = LogTable::new();

/// The wheel with modulus 24 leaves 40% of the terms, and that with 2520 leaves 27%.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wheel {
    /// Modulus 24.
    Small,
    /// Modulus 2520.
    Large,
}

/// For the scalar reference. The tables find their spokes by a sieve.
fn is_spoke(factors: &Factors, mut n: u64) -> bool {
    factors.iter().all(|&(prime, exponent)| {
        let period = prime.pow(exponent + 1);
        while n.is_multiple_of(period) {
            n /= period;
        }
        !n.is_multiple_of(prime)
    })
}

/// A divisor d, with the place in the list of d/p and the index of that prime p.
#[derive(Clone, Copy)]
struct Divisor {
    value: u64,
    parent: usize,
    prime: usize,
}

/// The divisors of the modulus, in order.
const fn divisors<const COUNT: usize>(factors: &Factors, modulus: u64) -> [Divisor; COUNT] {
    let mut list = [Divisor { value: 1, parent: 0, prime: 0 }; COUNT];
    let (mut found, mut value) = (1, 2);
    while found < COUNT {
        if modulus.is_multiple_of(value) {
            let (mut prime, mut parent) = (0, 0);
            while !value.is_multiple_of(factors[prime].0) {
                prime += 1;
            }
            while list[parent].value * factors[prime].0 != value {
                parent += 1;
            }
            list[found] = Divisor { value, parent, prime };
            found += 1;
        }
        value += 1;
    }
    list
}

impl Wheel {
    /// The modulus M.
    pub fn modulus(self) -> u64 {
        self.parts().0.iter().map(|&(prime, exponent)| prime.pow(exponent)).product()
    }

    /// The greatest N that the wheel's table holds.
    pub fn limit(self) -> u64 {
        match self {
            Self::Small => SMALL_TABLE.end() - 1,
            Self::Large => LARGE_TABLE.end() - 1,
        }
    }

    fn parts(self) -> (&'static Factors, &'static [Divisor]) {
        match self {
            Self::Small => (SMALL, &const { divisors::<8>(SMALL, 24) }),
            Self::Large => (LARGE, &const { divisors::<48>(LARGE, 2520) }),
        }
    }

    /// The share of the RS terms 1 to `last` that belongs to the spokes in a range.
    ///
    /// # Errors
    /// If the height or `last` is beyond the table.
    pub fn sum(self, kernels: Kernels, terms: &RsTerms, last: u64, spokes: Range<u64>) -> Result<f64, Error> {
        if last > self.limit() || !terms.has_table() || spokes.start == 0 {
            return Err(Error::Range("the wheel's table does not reach so far"));
        }
        let (factors, divisors) = self.parts();
        let divisors = &divisors[..divisors.partition_point(|d| d.value.saturating_mul(spokes.start) <= last)];
        let mut sum = CompensatedSum::default();
        let Some(vectors) = kernels.vectors else {
            for d in divisors.iter().map(|d| d.value) {
                let members = (spokes.start..spokes.end.min(last / d + 1)).filter(|&k| is_spoke(factors, k));
                sum.add(reference::rs(terms, members, d, None));
            }
            return Ok(sum.total());
        };
        // p^(-s) for each prime, and from those d^(-s) for each divisor.
        let mut primes = [(0.0, 0.0); LARGE.len()];
        for (power, &(prime, _)) in primes.iter_mut().zip(factors) {
            if prime * spokes.start <= last {
                let (sine, cosine) = (terms.phase_at(Wide::from(prime)) - terms.phase).radians().sin_cos();
                let size = (prime as f64).sqrt().recip();
                *power = (size * cosine, size * sine);
            }
        }
        let mut powers = [(1.0, 0.0); 48];
        let mut partial = (0.0, 0.0);
        for (index, divisor) in divisors.iter().enumerate() {
            if index > 0 {
                let (a, b) = (powers[divisor.parent], primes[divisor.prime]);
                powers[index] = (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0);
            }
            partial = (partial.0 + powers[index].0, partial.1 + powers[index].1);
            let first = divisors.get(index + 1).map_or(0, |next| last / next.value + 1);
            let run = first.max(spokes.start)..spokes.end.min(last / divisor.value + 1);
            if run.is_empty() {
                continue;
            }
            let phase = terms.phase.fraction() + f64::atan2(partial.1, partial.0) / TAU;
            let scale = 2.0 * f64::sqrt(partial.0 * partial.0 + partial.1 * partial.1);
            let add = |rows: TableRun| sum.add(terms.table_run(vectors, rows, phase, scale, None));
            match self {
                Self::Small => SMALL_TABLE.visit(run, SMALL, add),
                Self::Large => LARGE_TABLE.visit(run, LARGE, add),
            }
        }
        Ok(sum.total())
    }
}
