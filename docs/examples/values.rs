//! Values, a grid and zeros from one evaluator, with a progress callback.

use hardyz::{Evaluator, Height};
use std::ops::ControlFlow;

fn main() -> hardyz::Result<()> {
    let evaluator = Evaluator::builder()
        .progress(|progress| {
            eprintln!("{:.0}%", 100.0 * progress.fraction);
            ControlFlow::Continue(())
        })
        .build()?;

    let value = evaluator.z("1e12")?;
    println!("Z(1e12) = {value}, within {:.1e}", value.error);
    println!("θ(1e12) = {}", hardyz::theta("1e12")?);
    println!("ζ(½ + 1e12·i) = {}", evaluator.zeta("1e12")?);

    let start: Height = "1e15".parse()?;
    let heights: Vec<_> = start.grid("0.01".parse()?, 1000)?.collect();
    let greatest = evaluator.z_many(&heights)?.iter().map(|value| value.z.abs()).fold(0.0, f64::max);
    println!("over the ten units above 1e15, |Z| reaches {greatest:.3}");

    for zero in evaluator.zeros(10u128.pow(12), 3)? {
        println!("zero {} is at {zero}", zero.index);
    }
    Ok(())
}
