//! Tables of constants, all written by `tools/constants.py`.
#![allow(clippy::approx_constant)]

#[rustfmt::skip]
pub mod fold;
#[rustfmt::skip]
pub mod logarithm;
#[rustfmt::skip]
pub mod polynomials;
#[rustfmt::skip]
pub mod precise;
#[rustfmt::skip]
pub mod theta;
