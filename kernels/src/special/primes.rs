//! The first primes, found by the compiler.

/// The number of small primes, and the greatest of them. The sum over smooth numbers keeps 16
/// bytes on the stack for each, so more would not fit a small thread.
pub const SMALL_PRIME_COUNT: usize = 1024;
pub const GREATEST_SMALL_PRIME: u64 = 8161;

/// π(y), the number of primes up to y, by the sieve of Eratosthenes.
pub static PRIME_COUNTS: [u16; GREATEST_SMALL_PRIME as usize + 1] = {
    const LENGTH: usize = GREATEST_SMALL_PRIME as usize + 1;
    let (mut counts, mut is_composite, mut n) = ([0; LENGTH], [false; LENGTH], 2);
    while n < LENGTH {
        counts[n] = counts[n - 1] + !is_composite[n] as u16;
        let mut multiple = n * n;
        while !is_composite[n] && multiple < LENGTH {
            is_composite[multiple] = true;
            multiple += n;
        }
        n += 1;
    }
    assert!(counts[LENGTH - 1] as usize == SMALL_PRIME_COUNT && !is_composite[LENGTH - 1]);
    counts
};

/// The small primes, from 2 on.
pub static SMALL_PRIMES: [u32; SMALL_PRIME_COUNT] = {
    let (mut primes, mut n) = ([0; SMALL_PRIME_COUNT], GREATEST_SMALL_PRIME as usize);
    // Going down, the last n to claim a place is the least with that count, which is the prime.
    while n >= 2 {
        primes[PRIME_COUNTS[n] as usize - 1] = n as u32;
        n -= 1;
    }
    primes
};
