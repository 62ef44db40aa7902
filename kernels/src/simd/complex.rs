//! A complex number in each lane.

use super::Vector;

/// The real parts and the imaginary parts.
#[derive(Clone, Copy)]
pub struct Complex<V>(pub V, pub V);

impl<V: Vector> Complex<V> {
    #[inline(always)]
    pub fn splat([re, im]: [f64; 2]) -> Self {
        Self(V::splat(re), V::splat(im))
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        Self(self.0.mul(factor), self.1.mul(factor))
    }

    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        Self(self.1.sub_product(other.1, self.0.mul(other.0)), self.1.mul_add(other.0, self.0.mul(other.1)))
    }

    #[inline(always)]
    pub fn mul_add(self, other: Self, term: Self) -> Self {
        let (re, im) = (self.0.mul_add(other.0, term.0), self.0.mul_add(other.1, term.1));
        Self(self.1.sub_product(other.1, re), self.1.mul_add(other.0, im))
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        Self(self.0.add(other.0), self.1.add(other.1))
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        Self(self.0.sub(other.0), self.1.sub(other.1))
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let inverse = V::splat(1.0).div(self.0.mul_add(self.0, self.1.mul(self.1)));
        Self(self.0, V::splat(0.0).sub(self.1)).scaled(inverse)
    }
}
