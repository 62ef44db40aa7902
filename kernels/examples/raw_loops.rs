//! The raw loops on each backend: a few α terms against the many RS terms that they stand for.

use hardyz_kernels::{AlphaTerms, Backend, Error, Kernels, RsTerms};

fn main() -> Result<(), Error> {
    let rs = RsTerms::new(1e12)?;
    let alpha = AlphaTerms::beside(&rs);
    let first_n = rs.last() - 20_000;
    let x = first_n as f64 - 0.5;
    let last_alpha = (1e12 / (std::f64::consts::PI * x) + 2.0 * x) as u64;
    for backend in Backend::available() {
        let kernels = Kernels::new(backend)?;
        let by_rs = rs.sum(kernels, first_n..rs.last() + 1)?;
        let by_alpha = alpha.sum(kernels, alpha.first()..last_alpha + 1)?;
        let mut terms = [0.0; 3];
        rs.fill(kernels, 1, &mut terms)?;
        println!("{backend:8} RS {by_rs:.13}  α {by_alpha:.13}  first terms {terms:.13?}");
    }
    Ok(())
}
