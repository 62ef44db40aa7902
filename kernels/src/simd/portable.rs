//! Two lanes through `wide`, with whatever the compilation target offers and no FMA.

use super::{SHIFTED_CENTRE, Vector};
use wide::bytemuck::cast;
use wide::{f64x2, u64x2};

#[derive(Clone, Copy)]
pub struct Portable(f64x2);

/// a·b − product exactly, where `product` is a·b rounded (Dekker).
#[inline(always)]
pub fn product_error(a: f64x2, b: f64x2, product: f64x2) -> f64x2 {
    let halves = |x: f64x2| {
        let spread = x * f64x2::splat(((1u64 << 27) + 1) as f64);
        let high = spread - (spread - x);
        (high, x - high)
    };
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
}

#[inline(always)]
fn integers(vector: Portable) -> u64x2 {
    cast(vector.0)
}

macro_rules! methods {
    ($(fn $name:ident($($arguments:tt)*) $body:block)*) => {$(
        #[inline(always)]
        fn $name($($arguments)*) -> Self {
            Self($body)
        }
    )*};
}

impl Vector for Portable {
    const LANES: usize = 2;
    const CENTRE: u64 = SHIFTED_CENTRE;
    const FEW_REGISTERS: bool = true;

    methods! {
        fn splat(value: f64) { f64x2::splat(value) }
        fn load(values: &[f64]) { f64x2::from_array([values[0], values[1]]) }
        fn load_integers(values: &[u64]) { cast(u64x2::from_array([values[0], values[1]])) }
        fn add(self, other: Self) { self.0 + other.0 }
        fn sub(self, other: Self) { self.0 - other.0 }
        fn mul(self, other: Self) { self.0 * other.0 }
        fn div(self, other: Self) { self.0 / other.0 }
        fn sqrt(self) { self.0.sqrt() }
        fn abs(self) { self.0.abs() }
        fn round(self) {
            // ±2^52 rounds a smaller number of its sign; a larger one is an integer already.
            let rounder = f64x2::splat((1u64 << 52) as f64).copysign(self.0);
            (self.0 + rounder) - rounder
        }
        fn mul_add(self, factor: Self, term: Self) { self.0 * factor.0 + term.0 }
        fn sub_product(self, factor: Self, term: Self) { term.0 - self.0 * factor.0 }
        fn residual(self, factor: Self, term: Self) {
            let product = self.0 * factor.0;
            (product - term.0) + product_error(self.0, factor.0, product)
        }
        fn inverse_sqrt(self) { f64x2::ONE / self.0.sqrt() }
        fn add_integers(self, other: Self) { cast(integers(self) + integers(other)) }
        fn negate_if_odd(self, parity: Self) { cast(integers(self) ^ (integers(parity) << 63u32)) }
        fn to_exponent(self) { cast(integers(self) << 52u32) }
        fn to_turns(self) { cast::<_, f64x2>(integers(self) >> 12u32) | f64x2::ONE }
        fn exponent_bits(self) { cast(integers(self) >> 52u32) }
        fn centred(self, centring: &[Self; 2]) { (cast::<_, f64x2>(integers(self) >> 12u32) | centring[0].0) - centring[1].0 }
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        values[..2].copy_from_slice(self.0.as_array());
    }
}
