//! Which n have a row in a table, found a page at a time by a sieve.

use crate::special::{GREATEST_SMALL_PRIME, SMALL_PRIMES};

/// Primes, each with its exponent in a wheel's modulus.
pub type Factors = [(u64, u32)];

/// The n that a table has rows for.
#[derive(Clone, Copy)]
pub enum Members {
    /// Every n from 1 on.
    All,
    /// The spokes of the wheel with these factors.
    Spokes(&'static Factors),
    /// The primes. There must be a small prime above the square root of the last n.
    Primes,
}

/// The n that are sieved at a time, a byte for each. They fit the first-level cache, and a small stack.
const SIEVE_LENGTH: usize = 4096;
/// The same for primes, where only odd n have a byte. Each prime costs a division for each such
/// run, so longer runs are faster.
const ODD_SIEVE_LENGTH: usize = 16384;

/// The multiples of the primes up to 11 are nearly half of all that a sieve strikes out, so they
/// are copied from a pattern. Its period is the product of the odd ones, and it holds two periods.
const TINY_PRIMES: usize = 5;
const TINY_PRODUCT: usize = 3 * 5 * 7 * 11;
static WITHOUT_TINY_FACTORS: [u8; 2 * TINY_PRODUCT] = {
    let (mut pattern, mut place) = ([0; 2 * TINY_PRODUCT], 0);
    while place < pattern.len() {
        let n = 2 * place + 1;
        pattern[place] = (n % 3 != 0 && n % 5 != 0 && n % 7 != 0 && n % 11 != 0) as u8;
        place += 1;
    }
    pattern
};

impl Members {
    /// Sets a bit for each member, in words of 64 n from `first` on. `first` is a multiple of 128.
    pub fn mark(self, first: u64, words: &mut [u64]) {
        match self {
            Self::All => words.fill(u64::MAX),
            Self::Spokes(factors) => {
                let starts = (first..).step_by(SIEVE_LENGTH);
                starts.zip(words.chunks_mut(SIEVE_LENGTH / 64)).for_each(|(n, words)| mark_spokes(factors, n, words));
            }
            Self::Primes => {
                let starts = (first..).step_by(2 * ODD_SIEVE_LENGTH);
                starts.zip(words.chunks_mut(ODD_SIEVE_LENGTH / 32)).for_each(|(n, words)| mark_primes(n, words));
            }
        }
        if first == 0 {
            // 0 is no member of anything. Of the primes, the sieve of odd numbers has 1 and lacks 2.
            words[0] = if matches!(self, Self::Primes) { words[0] ^ 0b110 } else { words[0] & !1 };
        }
    }
}

#[inline(never)]
fn mark_spokes(factors: &Factors, first: u64, words: &mut [u64]) {
    // For each n, a bit for each prime whose exponent in n keeps it out. Each higher power that
    // divides n overrules the one before.
    let mut barred = [0u8; SIEVE_LENGTH];
    for (bit, &(prime, exponent)) in factors.iter().enumerate() {
        let powers = (1..).map(|k| (k, prime.pow(k))).take_while(|&(_, power)| power < first + SIEVE_LENGTH as u64);
        for (k, power) in powers.filter(|(k, _)| k % (exponent + 1) <= 1) {
            let start = (first.max(1).next_multiple_of(power) - first) as usize;
            let flag = ((k % (exponent + 1)) as u8) << bit;
            let multiples = barred.iter_mut().skip(start).step_by(power as usize);
            multiples.for_each(|flags| *flags = *flags & !(1 << bit) | flag);
        }
    }
    for (word, barred) in words.iter_mut().zip(barred.chunks(64)) {
        *word = barred.iter().rfold(0, |word, &flags| word << 1 | u64::from(flags == 0));
    }
}

#[inline(never)]
fn mark_primes(first: u64, words: &mut [u64]) {
    let end = first + 2 * ODD_SIEVE_LENGTH as u64;
    debug_assert!(end <= GREATEST_SMALL_PRIME * GREATEST_SMALL_PRIME);
    // Byte i is for n = first + 2i + 1.
    let (mut is_prime, first) = ([0u8; ODD_SIEVE_LENGTH], first as u32);
    let cycle = &WITHOUT_TINY_FACTORS[first as usize / 2 % TINY_PRODUCT..][..TINY_PRODUCT];
    is_prime.chunks_mut(TINY_PRODUCT).for_each(|bytes| bytes.copy_from_slice(&cycle[..bytes.len()]));
    if first == 0 {
        SMALL_PRIMES[1..TINY_PRIMES].iter().for_each(|&prime| is_prime[prime as usize / 2] = 1);
    }
    for &prime in SMALL_PRIMES[TINY_PRIMES..].iter().take_while(|&&prime| u64::from(prime * prime) < end) {
        let odd_factor = (first / prime + 1).max(prime) | 1;
        let mut place = (prime * odd_factor - first) as usize / 2;
        let stride = prime as usize;
        // Four stores at a time, because the loop's own branch costs as much as a store.
        while let Some(bytes) = is_prime.get_mut(place..place + 3 * stride + 1) {
            [bytes[0], bytes[stride], bytes[2 * stride], bytes[3 * stride]] = [0; 4];
            place += 4 * stride;
        }
        is_prime.iter_mut().skip(place).step_by(stride).for_each(|byte| *byte = 0);
    }
    // Four bytes of 0 or 1, times this, have those bits at 25, 27, 29 and 31, with none between.
    const GATHER: u32 = 1 << 25 | 1 << 19 | 1 << 13 | 1 << 7;
    for (word, bytes) in words.iter_mut().zip(is_prime.as_chunks::<32>().0) {
        let eight_n = |bytes: &[u8; 4]| (u32::from_le_bytes(*bytes).wrapping_mul(GATHER) >> 24) as u8 & 0xaa;
        *word = u64::from_le_bytes(std::array::from_fn(|i| eight_n(&bytes.as_chunks().0[i])));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sieve_agrees_with_trial_division() {
        for first in [0, 32768, 1 << 24] {
            let mut words = [0; 1024];
            Members::Primes.mark(first, &mut words);
            for (offset, n) in (first..first + 65536).enumerate() {
                let is_prime = n > 1 && (2..=n.isqrt()).all(|divisor| n % divisor != 0);
                assert_eq!(words[offset / 64] >> (offset % 64) & 1 == 1, is_prime, "{n}");
            }
        }
    }
}
