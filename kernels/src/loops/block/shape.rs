//! The degrees and lengths that the block loop is compiled for, and the constants that follow.

/// One more than the highest degree of any shape.
pub const ORDERS: usize = 14;
pub const MAX_CHUNK: usize = 96;

/// One instance of the loop.
#[derive(Clone, Copy)]
pub struct Shape {
    /// The phase's degree within a chunk, and over the whole block.
    pub inner: usize,
    pub outer: usize,
    /// The amplitude's degree within a chunk, and over the whole block.
    pub moments: usize,
    pub amplitude: usize,
    /// How many orders above those of a chunk are folded into them, rather than dropped.
    pub economised: usize,
    /// Steps between carries. Rounding moves a phase by `ripple(inner)`·2^-65 turn at most.
    pub chunk: usize,
    /// The most steps that the precision of the anchor's coefficients allows.
    pub reach: usize,
}

/// The cheapest first.
pub const SHAPES: [Shape; 6] = [
    Shape { inner: 4, outer: 9, moments: 2, amplitude: 4, economised: 1, chunk: 96, reach: 24576 },
    Shape { inner: 5, outer: 11, moments: 2, amplitude: 6, economised: 1, chunk: 96, reach: 15360 },
    Shape { inner: 5, outer: 12, moments: 2, amplitude: 6, economised: 1, chunk: 48, reach: 9600 },
    Shape { inner: 6, outer: 13, moments: 3, amplitude: 7, economised: 2, chunk: 64, reach: 4480 },
    Shape { inner: 7, outer: 13, moments: 4, amplitude: 8, economised: 2, chunk: 64, reach: 1600 },
    Shape { inner: 10, outer: 13, moments: 6, amplitude: 9, economised: 2, chunk: 32, reach: 160 },
];

/// `DIFFERENCES[k][j]` is the k-th forward difference of i^j at 0.
pub const DIFFERENCES: [[u64; ORDERS]; ORDERS] = {
    let mut table = [[0; ORDERS]; ORDERS];
    table[0][0] = 1;
    let mut cell = ORDERS;
    while cell < ORDERS * ORDERS {
        let (k, j) = (cell / ORDERS, cell % ORDERS);
        if j > 0 {
            table[k][j] = k as u64 * (table[k][j - 1] + table[k - 1][j - 1]);
        }
        cell += 1;
    }
    table
};

impl Shape {
    /// C(chunk, 0), C(chunk, 1), ….
    pub const fn binomials(&self) -> [f64; ORDERS] {
        let mut row = [1.0; ORDERS];
        let mut k = 1;
        while k < ORDERS {
            row[k] = row[k - 1] * (self.chunk + 1 - k) as f64 / k as f64;
            k += 1;
        }
        row
    }

    /// The least that C(i, order) differs from a polynomial of lower degree over a chunk.
    pub const fn ripple(&self, order: usize) -> f64 {
        let (mut size, mut k) = (2.0, 1);
        while k <= order {
            size *= (self.chunk - 1) as f64 / (4 * k) as f64;
            k += 1;
        }
        size
    }

    /// Row k holds the differences of that polynomial of lower degree (Chebyshev's economisation),
    /// for a chunk that starts at i = `start`.
    pub const fn economiser(&self, start: f64) -> [[f64; ORDERS]; ORDERS] {
        let mut rows = [[0.0; ORDERS]; ORDERS];
        let mut i = 0;
        while i < ORDERS {
            let x = 2.0 * (i as f64 - start) / (self.chunk - 1) as f64 - 1.0;
            let (mut k, mut chebyshev, mut before) = (1, x, 1.0);
            while k < ORDERS {
                // Add this value to each difference in which it takes part.
                let (mut j, mut weight) = (i, -self.ripple(k) * chebyshev);
                while j < k {
                    rows[k][j] += weight;
                    j += 1;
                    weight *= -(j as f64) / (j - i) as f64;
                }
                (k, chebyshev, before) = (k + 1, 2.0 * x * chebyshev - before, chebyshev);
            }
            i += 1;
        }
        rows
    }

    /// The repeated partial sums of 1, −1, 1, … at the end of a chunk.
    pub const fn alternating_sums(&self) -> [f64; ORDERS] {
        let mut sums = [0.0; ORDERS];
        let mut step = 0;
        while step < self.chunk {
            sums[0] += if step % 2 == 0 { 1.0 } else { -1.0 };
            let mut k = 1;
            while k < ORDERS {
                sums[k] += sums[k - 1];
                k += 1;
            }
            step += 1;
        }
        sums
    }
}
