//! Several vectors that step together.

use super::Vector;

/// `N` vectors as one. A loop over packs has `N` independent chains of operations, interleaved,
/// which hides their latency.
#[derive(Clone, Copy)]
pub struct Pack<V, const N: usize>(pub [V; N]);

macro_rules! lanewise {
    ($($name:ident($($argument:ident),*);)*) => {$(
        #[inline(always)]
        fn $name(mut self $(, $argument: Self)*) -> Self {
            for i in 0..N {
                self.0[i] = self.0[i].$name($($argument.0[i]),*).pinned();
            }
            self
        }
    )*};
}

macro_rules! loads {
    ($($name:ident($lane:ty);)*) => {$(
        #[inline(always)]
        fn $name(values: &[$lane]) -> Self {
            let values = &values[..Self::LANES];
            let mut pack = Self::splat(0.0);
            for i in 0..N {
                pack.0[i] = V::$name(&values[i * V::LANES..]);
            }
            pack
        }
    )*};
}

impl<V: Vector, const N: usize> Vector for Pack<V, N> {
    const LANES: usize = N * V::LANES;
    const CENTRE: u64 = V::CENTRE;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([V::splat(value); N])
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        for i in 0..N {
            self.0[i].store(&mut values[i * V::LANES..]);
        }
    }

    #[inline(always)]
    fn total(self) -> f64 {
        let mut sum = self.0[0];
        for i in 1..N {
            sum = sum.add(self.0[i]);
        }
        sum.total()
    }

    #[inline(always)]
    fn centred(mut self, centring: &[Self; 2]) -> Self {
        for i in 0..N {
            self.0[i] = self.0[i].centred(&[centring[0].0[i], centring[1].0[i]]);
        }
        self
    }

    loads! {
        load(f64);
        load_integers(u64);
    }

    lanewise! {
        add(other);
        sub(other);
        mul(other);
        div(other);
        sqrt();
        abs();
        round();
        mul_add(factor, term);
        sub_product(factor, term);
        residual(factor, term);
        inverse_sqrt();
        add_integers(other);
        negate_if_odd(parity);
        to_exponent();
        to_turns();
        exponent_bits();
    }
}
