//! θ in doubles, where only its changes matter.

use hardyz_kernels::internal::theta_tail;
use std::f64::consts::TAU;

/// θ′(t), for t above 7.
pub(crate) fn theta_slope(t: f64) -> f64 {
    0.5 * libm::log(t / TAU) - 1.0 / (48.0 * t * t)
}

/// θ near one height, in doubles.
#[derive(Clone, Copy)]
pub struct LocalTheta {
    t: f64,
    slope: f64,
    tail: f64,
}

impl LocalTheta {
    pub fn new(t: f64) -> Self {
        Self { t, slope: 0.5 * (t / TAU).ln(), tail: theta_tail(t) }
    }

    /// θ(t + τ) − θ(t).
    pub fn rise(self, tau: f64) -> f64 {
        let x = tau / self.t;
        let curve = if x.abs() < 1e-4 {
            tau * x * (0.25 - x * (1.0 / 12.0 - x / 24.0))
        } else {
            0.5 * ((self.t + tau) * x.ln_1p() - tau)
        };
        self.slope * tau + curve + (theta_tail(self.t + tau) - self.tail)
    }
}
