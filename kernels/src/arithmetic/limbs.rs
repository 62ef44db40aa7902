//! A fraction in [0, 1) with 192 bits.

/// The fraction (high·2^64 + low)/2^192.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Limbs {
    pub high: u128,
    pub low: u64,
}

#[inline(always)]
fn widening(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl Limbs {
    pub const ZERO: Self = Self::new(0, 0);

    #[inline(always)]
    pub const fn new(high: u128, low: u64) -> Self {
        Self { high, low }
    }

    #[inline(always)]
    pub fn top(self) -> u64 {
        (self.high >> 64) as u64
    }

    /// The sum modulo 1, and whether it wrapped.
    #[inline(always)]
    pub fn overflowing_add(self, other: Self) -> (Self, bool) {
        let (low, carry) = self.low.overflowing_add(other.low);
        let (high, first) = self.high.overflowing_add(other.high);
        let (high, second) = high.overflowing_add(u128::from(carry));
        (Self::new(high, low), first | second)
    }

    #[inline(always)]
    pub fn wrapping_add(self, other: Self) -> Self {
        self.overflowing_add(other).0
    }

    #[inline(always)]
    pub fn wrapping_sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        let high = self.high.wrapping_sub(other.high);
        Self::new(high.wrapping_sub(u128::from(borrow)), low)
    }

    /// The product, and its next 64 bits. Those may be low by three units.
    #[inline(always)]
    pub fn product(self, other: Self) -> (Self, u64) {
        let (a2, a1, a0) = (self.top(), self.high as u64, self.low);
        let (b2, b1, b0) = (other.top(), other.high as u64, other.low);
        let low_half = |x: u128| u128::from(x as u64);
        let (p20, p11, p02) = (widening(a2, b0), widening(a1, b1), widening(a0, b2));
        let (p21, p12) = (widening(a2, b1), widening(a1, b2));
        let below = (widening(a1, b0) >> 64) + (widening(a0, b1) >> 64);
        let guard = below + low_half(p20) + low_half(p11) + low_half(p02);
        let carried = (guard >> 64) + (p20 >> 64) + (p11 >> 64) + (p02 >> 64);
        let low = carried + low_half(p21) + low_half(p12);
        let high = widening(a2, b2) + (p21 >> 64) + (p12 >> 64) + (low >> 64);
        (Self::new(high, low as u64), guard as u64)
    }

    #[inline(always)]
    pub fn shifted_right(self, bits: u32) -> Self {
        match bits {
            0 => self,
            1..64 => {
                let low = self.low >> bits | (self.high as u64) << (64 - bits);
                Self::new(self.high >> bits, low)
            }
            64..128 => Self::new(self.high >> bits, (self.high >> (bits - 64)) as u64),
            128..192 => Self::new(0, self.top() >> (bits - 128)),
            _ => Self::ZERO,
        }
    }

    #[inline(always)]
    pub fn shifted_left(self, bits: u32) -> Self {
        match bits {
            0 => self,
            1..64 => {
                let high = self.high << bits | u128::from(self.low >> (64 - bits));
                Self::new(high, self.low << bits)
            }
            64..192 => Self::new((self.high << 64 | u128::from(self.low)) << (bits - 64), 0),
            _ => Self::ZERO,
        }
    }

    #[inline(always)]
    pub fn leading_zeros(self) -> u32 {
        match self.high {
            0 => 128 + self.low.leading_zeros(),
            high => high.leading_zeros(),
        }
    }
}
