//! The natural logarithm to 185 bits after the point.

use super::constants::{FACTOR_LOGS, FIRST_FACTORS, LN_2};
use super::{Limbs, Wide};

impl Wide {
    /// ln self, for self > 0.
    ///
    /// Four short factors with tabulated logarithms bring the mantissa to 1 − d with d < 2^-25.9,
    /// and seven terms of the series of ln(1 − d) finish.
    #[doc(hidden)]
    pub fn ln(self) -> Self {
        let times = |a: Limbs, b: Limbs| a.product(b).0;
        let short = |top: u64| Limbs::new(u128::from(top) << 64, 0);
        let index = (self.mantissa.top() >> 56) as usize & 127;
        let factor = short(u64::from(FIRST_FACTORS[index]) << 48);
        let mut mantissa = self.mantissa.wrapping_add(times(self.mantissa, factor));
        let mut logs = FACTOR_LOGS[0][index];
        for (table, bits) in FACTOR_LOGS[1..].iter().zip([14, 20, 26]) {
            let index = !mantissa.top() >> (64 - bits);
            mantissa = mantissa.wrapping_add(times(mantissa, short(index << (64 - bits))));
            logs = logs.wrapping_add(table[index as usize & 127]);
        }
        let d = Limbs::ZERO.wrapping_sub(mantissa);
        let mut tail = short(u64::MAX / 7);
        for k in [6, 5] {
            tail = short(u64::MAX / k + times(short(d.top()), tail).top());
        }
        for k in [4, 3] {
            tail = Limbs::new(u128::MAX / k + times(Limbs::new(d.high, 0), tail).high, 0);
        }
        let square = times(d, d);
        let series = square.shifted_right(1).wrapping_add(times(times(square, d), tail));
        let minus_log = logs.wrapping_add(d).wrapping_add(series);
        LN_2 * Self::from(f64::from(self.exponent)) + Self::normalised(true, minus_log, 0)
    }
}
