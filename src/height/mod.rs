//! Heights, kept exact from the user's text onward.

mod format;
mod parse;

pub(crate) use self::format::right_digits;
pub use self::parse::parse_index;
use crate::{Error, Result};
use hardyz_kernels::{MAX_HEIGHT, Wide};
use std::cmp::Ordering;

/// A real number t with |t| ≤ 1e36, held to 192 bits (57 digits).
///
/// ```
/// use hardyz::Height;
///
/// let t: Height = "1e20+0.25".parse()?;
/// assert_eq!(t.to_string(), "100000000000000000000.25");
/// assert!("1,000".parse::<Height>().is_err()); // One, or a thousand?
/// # Ok::<(), hardyz::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Height {
    value: Wide,
    /// The decimal places that it has, where they are known to end.
    places: Option<u16>,
}

impl Height {
    /// 0.
    pub const ZERO: Self = Self { value: Wide::ZERO, places: Some(0) };

    fn checked(value: Wide, places: Option<u16>) -> Result<Self> {
        let rough = value.to_f64();
        if rough.abs() > MAX_HEIGHT {
            let size = if rough.is_finite() { format!("{rough:e}") } else { "this height".into() };
            return Err(Error::range(format!("{size} is beyond the limit: |t| must be at most 1e36")));
        }
        Ok(Self { value, places })
    }

    /// A computed height within the limit, to be printed with this many decimal places.
    pub(crate) fn computed(value: Wide, places: u16) -> Self {
        Self { value, places: Some(places) }
    }

    /// The exact sum of two doubles.
    ///
    /// # Errors
    /// If either is not finite, or the sum is beyond the limit.
    pub fn from_pair(high: f64, low: f64) -> Result<Self> {
        Self::try_from(high)?.plus(Self::try_from(low)?)
    }

    /// self + other.
    ///
    /// # Errors
    /// If the sum is beyond the limit.
    pub fn plus(self, other: Self) -> Result<Self> {
        Self::checked(self.value + other.value, self.places.zip(other.places).map(|(a, b)| a.max(b)))
    }

    /// The `count` heights self, self + step, self + 2·step, and so on.
    ///
    /// # Errors
    /// If the last is beyond the limit.
    pub fn grid(self, step: Self, count: u64) -> Result<impl Iterator<Item = Self>> {
        let value = move |index: u64| self.value + step.value * Wide::from(index);
        let places = self.places.zip(step.places).map(|(a, b)| a.max(b));
        Self::checked(value(count.saturating_sub(1)), places)?;
        Ok((0..count).map(move |index| Self { value: value(index), places }))
    }

    /// The nearest double.
    pub fn to_f64(self) -> f64 {
        self.value.to_f64()
    }

    /// The nearest double, and the nearest to what that leaves.
    pub fn to_pair(self) -> (f64, f64) {
        self.value.to_pair()
    }

    /// The value, as the kernels take it.
    pub fn to_wide(self) -> Wide {
        self.value
    }
}

impl From<Height> for Wide {
    fn from(height: Height) -> Self {
        height.value
    }
}

/// Exact: 0.1 becomes the double nearest to a tenth, not a tenth.
impl TryFrom<f64> for Height {
    type Error = Error;

    #[inline]
    fn try_from(t: f64) -> Result<Self> {
        if !t.is_finite() {
            return Err(Error::input(format!("a height must be a finite number, not {t}")));
        }
        let value = Wide::from(t);
        let ([.., top], exponent) = value.to_digits();
        Self::checked(value, Some((-exponent - 128 - top.trailing_zeros() as i32).max(0) as u16))
    }
}

impl From<u64> for Height {
    fn from(t: u64) -> Self {
        Self::computed(Wide::from(t), 0)
    }
}

impl TryFrom<i128> for Height {
    type Error = Error;

    fn try_from(t: i128) -> Result<Self> {
        Self::checked(Wide::from(t), Some(0))
    }
}

impl TryFrom<&str> for Height {
    type Error = Error;

    fn try_from(text: &str) -> Result<Self> {
        text.parse()
    }
}

/// Whatever converts to a [`Height`]: a height, an `f64`, a `u64`, an `i128` or a `&str`.
pub trait IntoHeight {
    /// The height.
    ///
    /// # Errors
    /// If this is not a number, or is beyond the limit.
    fn into_height(self) -> Result<Height>;
}

impl<T: TryInto<Height, Error: Into<Error>>> IntoHeight for T {
    #[inline]
    fn into_height(self) -> Result<Height> {
        self.try_into().map_err(Into::into)
    }
}

impl PartialEq for Height {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Height {}

impl Ord for Height {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl PartialOrd for Height {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
