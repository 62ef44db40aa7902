//! Turns the list of methods in `mod.rs` into the enums that stand for any one of them.
//!
//! Every `match` over the methods is generated here, so none can leave a method out.

use super::{Point, Recipe, Tuning};

/// What can be known of a method before it has parameters: the constants of its `Formula`.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub heights: (f64, f64),
    pub takes_omega: bool,
    pub choose: fn(&Point, Tuning) -> Recipe,
    pub cost: fn(f64) -> f64,
}

impl Entry {
    pub const fn of<F: super::Formula + Into<Recipe>>() -> Self {
        let choose: fn(&Point, Tuning) -> Recipe = |point, tuning| F::choose(point, tuning).into();
        Self { name: F::NAME, heights: F::HEIGHTS, takes_omega: F::TAKES_OMEGA, choose, cost: F::cost }
    }
}

/// Each line is `file::Type = number, "doc";`. The number is that of the variant of `Algorithm`.
/// With `, method number` before the doc, users can ask for it by name, as a variant of `Method`.
macro_rules! methods {
    ($($file:ident::$name:ident = $algorithm:literal, $(method $method:literal,)? doc $doc:literal;)*) => {
        /// A way to compute Z.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Method {
            /// The fastest accurate algorithm at each height.
            #[default]
            Auto = 0,
            $($(#[doc = $doc] $name = $method,)?)*
        }

        impl Method {
            /// Every method.
            pub const ALL: &[Self] = &[Self::Auto, $($(methods!(@drop $method, Self::$name),)?)*];

            /// The one formula that this method always uses. `auto` has none.
            const fn fixed_entry(self) -> Option<Entry> {
                match self {
                    Self::Auto => None,
                    $($(Self::$name => methods!(@drop $method, Some(Entry::of::<$file::$name>())),)?)*
                }
            }
        }

        /// How a value was computed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $(#[doc = $doc] $name = $algorithm,)*
            /// Interpolation between samples that nearby heights share, from a non-uniform FFT.
            Fft = 6,
        }

        impl Algorithm {
            /// The name in the command's output.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name => $file::$name::NAME,)*
                    Self::Fft => "fft",
                }
            }
        }

        /// Any one method, with its parameters. It is stored as `{"algorithm": name, parameters…}`.
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(tag = "algorithm", rename_all = "kebab-case")]
        pub(crate) enum Recipe {
            $($name($file::$name),)*
        }

        $(impl From<$file::$name> for Recipe {
            fn from(formula: $file::$name) -> Self {
                Self::$name(formula)
            }
        })*

        /// See [`Formula`] for each of these.
        impl Recipe {
            pub fn algorithm(&self) -> Algorithm {
                match self { $(Self::$name(_) => Algorithm::$name,)* }
            }

            pub fn is_valid(&self, point: &Point) -> bool {
                match self {
                    $(Self::$name(formula) => point.t >= $file::$name::HEIGHTS.0 && formula.is_valid(point),)*
                }
            }

            #[inline]
            fn lend_plan(&self, point: &Point, use_plan: UsePlan) -> Result<()> {
                match self { $(Self::$name(formula) => formula.lend_plan(point, use_plan),)* }
            }

            #[inline]
            fn error(&self, point: &Point, z: f64) -> Result<f64> {
                match self { $(Self::$name(formula) => formula.error(point, z),)* }
            }
        }
    };
    // A repetition has to mention its variable, even where only its presence matters.
    (@drop $unused:literal, $kept:expr) => { $kept };
}
pub(super) use methods;
