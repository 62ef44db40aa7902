//! A wide logarithm with no table, from the series of atanh.

use crate::arithmetic::Wide;

/// ln(x/from) = 2·atanh((x − from)/(x + from)).
fn log_ratio(x: Wide, from: Wide) -> Wide {
    let z = (x - from) / (x + from);
    let square = z * z;
    let (mut power, mut sum, mut odd) = (z, z, 1);
    loop {
        (power, odd) = (power * square, odd + 2);
        if power.abs() < Wide::ONE.scaled(-192) {
            return sum.scaled(1);
        }
        sum = sum + power.over(odd);
    }
}

/// Takes each logarithm from a recent one nearby, where the series is short.
pub struct RunningLog {
    base: Wide,
    log: Wide,
    uses: u32,
}

impl RunningLog {
    pub fn new() -> Self {
        Self { base: Wide::ONE, log: Wide::ZERO, uses: 0 }
    }

    /// ln x, for x > 0.
    pub fn of(&mut self, x: Wide) -> Wide {
        // Start afresh now and then, so that rounding cannot pile up.
        if self.uses.is_multiple_of(256) || (x - self.base).abs() > self.base {
            let twos = x.to_f64().log2().round() as i32;
            self.base = Wide::ONE.scaled(twos);
            self.log = Wide::from(f64::from(twos)) * log_ratio(Wide::ONE.scaled(1), Wide::ONE);
        }
        self.log = self.log + log_ratio(x, self.base);
        (self.base, self.uses) = (x, self.uses.wrapping_add(1));
        self.log
    }
}
