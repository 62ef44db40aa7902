//! The argument of an arc's Gauss sum c_m = (1/q)·Σ_{n mod q} exp(iπ(pn² − mn)/q), in closed form.

/// A fraction p/q in lowest terms, with p ≥ q and pq ≤ 2^40.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    /// The numerator.
    pub p: u64,
    /// The denominator.
    pub q: u64,
}

/// arg c_m = (`constant` − `quadratic`·m²)/8q turns, for m ≡ pq (mod 2).
#[derive(Clone, Copy, Debug)]
pub struct GaussPhase {
    pub constant: u64,
    pub quadratic: u64,
}

/// Whether the Jacobi symbol (a/n) is −1, for an odd n coprime to a.
fn is_non_residue(a: u64, mut n: u64) -> bool {
    let (mut a, mut flips) = (a % n, 0);
    while a > 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= u64::from(twos) & (n >> 1 ^ n >> 2) ^ (a & n) >> 1;
        (a, n) = (n % a, a);
    }
    flips & 1 == 1
}

impl GaussPhase {
    /// `neighbour` is a Farey neighbour, whose denominator is ±1/p modulo q.
    pub fn new(Fraction { p, q }: Fraction, neighbour: Fraction) -> Self {
        let mut inverse = neighbour.q % q;
        if p * neighbour.q < neighbour.p * q {
            inverse = q - inverse;
        }
        // Complete the square. What is left is the classical sum, a multiple of 1/8 turn.
        let (eighths, quadratic) = if q % 2 == 1 {
            let halved = |x: u64| (x + x % 2 * q) / 2;
            let sign = 4 * u64::from(is_non_residue(2 * p, q));
            (sign + q % 4 - 1, 8 * halved(halved(halved(inverse))))
        } else {
            let sign = 4 * u64::from(is_non_residue(2 * q, p));
            (sign + 10 - p % 4, if p * inverse % (2 * q) == 1 { inverse } else { inverse + q })
        };
        Self { constant: eighths % 8 * q, quadratic: quadratic % (8 * q) }
    }
}
