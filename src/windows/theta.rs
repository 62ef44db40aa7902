//! θ in doubles, where only its changes matter.

use hardyz_kernels::internal::{polynomial, theta_tail};
use std::f64::consts::TAU;

/// ((1 + x)·ln(1 + x) − x)/2x² as a series in x. The closed form cancels for a small x.
const CURVE: [f64; 17] = {
    let (mut series, mut k) = ([0.0; 17], 0);
    while k < series.len() {
        series[k] = if k % 2 == 0 { 0.5 } else { -0.5 } / ((k + 1) * (k + 2)) as f64;
        k += 1;
    }
    series
};
/// Up to these |x|, four terms of that series and all of them leave under 1e-17. No window reaches the second.
const SHORT_SERIES_BELOW: f64 = 1e-4;
const SERIES_BELOW: f64 = 0.125;

/// θ′(t), for t above 7.
pub(crate) fn theta_slope(t: f64) -> f64 {
    0.5 * libm::log(t / TAU) - 1.0 / (48.0 * t * t)
}

/// θ near one height, in doubles.
#[derive(Clone, Copy)]
pub struct LocalTheta {
    t: f64,
    /// ½·ln(t/2π), which is θ′ but for the tail's share.
    slope: f64,
    /// The terms of θ in powers of 1/t.
    tail: f64,
}

impl LocalTheta {
    pub fn new(t: f64) -> Self {
        Self { t, slope: 0.5 * libm::log(t / TAU), tail: theta_tail(t) }
    }

    /// θ(t + τ) − θ(t).
    #[inline]
    pub fn rise(self, tau: f64) -> f64 {
        self.slope * tau + self.bend(tau)
    }

    /// The same less τ·½·ln(t/2π). It is about τ²/4t.
    #[inline]
    pub fn bend(self, tau: f64) -> f64 {
        let x = tau / self.t;
        let curve = match x.abs() {
            ..SHORT_SERIES_BELOW => tau * x * polynomial(&CURVE[..4], x),
            ..SERIES_BELOW => tau * x * polynomial(&CURVE, x),
            _ => 0.5 * ((self.t + tau) * libm::log1p(x) - tau),
        };
        curve + (theta_tail(self.t + tau) - self.tail)
    }
}
