//! Every backend against `oracle.tsv`: values from their definitions, in 70 digits, that no peer can give.

use hardyz_kernels::internal::{Cut, DualHeight, DualTerms, Fraction, Sides, Turns};
use hardyz_kernels::{Backend, Kernels, RsTerms};

/// The cells of a row after its kind, which are read in order.
#[derive(Clone)]
struct Cells(std::str::Split<'static, char>);

impl Cells {
    fn next<T: std::str::FromStr<Err: std::fmt::Debug>>(&mut self) -> T {
        self.0.next().unwrap().parse().unwrap()
    }

    fn terms(&mut self) -> RsTerms {
        RsTerms::new(self.next::<u128>()).unwrap()
    }

    fn fraction(&mut self) -> Fraction {
        Fraction { p: self.next(), q: self.next() }
    }
}

/// Checks each row of a kind on each backend. `compute` reads the inputs, and gives a value with the
/// size that its error is measured against: the root of the sum of its terms' squared amplitudes.
fn check(kind: &str, tolerance: f64, compute: impl Fn(Kernels, &mut Cells) -> (f64, f64)) {
    let rows: Vec<_> = include_str!("oracle.tsv").lines().filter_map(|row| row.strip_prefix(kind)).collect();
    assert!(rows.len() > 5);
    for (row, backend) in rows.into_iter().flat_map(|row| Backend::available().map(move |backend| (row, backend))) {
        let mut cells = Cells(row.trim_start().split('\t'));
        let (value, size) = compute(Kernels::new(backend).unwrap(), &mut cells);
        let error = (value - cells.next::<f64>()).abs() / size;
        assert!(error < tolerance, "{backend} gives {value}, an error of {error:.1e}, for {kind}{row}");
    }
}

/// The cut between two neighbours, in either order.
fn cut(height: &DualHeight, one: Fraction, other: Fraction) -> Cut {
    Cut::new(height, one, other)
}

#[test]
fn sums_of_rs_terms() {
    check("rs", 3e-14, |kernels, cells| {
        let (terms, first, count): (_, u64, u64) = (cells.terms(), cells.next(), cells.next());
        let size = (first..first + count).map(|n| 4.0 / n as f64).sum::<f64>().sqrt();
        (terms.sum(kernels, first..first + count).unwrap(), size)
    });
}

#[test]
fn sums_of_alpha_terms_and_other_dual_terms() {
    check("dual", 3e-14, |kernels, cells| {
        let height = DualHeight::new(&cells.terms());
        let terms = DualTerms::new(&height, cells.fraction(), cells.fraction(), Turns(0));
        let sides = match cells.next::<String>().as_str() {
            "below" => Sides::Below,
            "above" => Sides::Above,
            _ => Sides::Both,
        };
        let (first, count): (u128, u64) = (cells.next(), cells.next());
        let range = terms.count_through(first - 2)..terms.count_through(first - 2 + 2 * u128::from(count));
        let size = (0..count).map(|i| terms.envelope(range.start + i).powi(2)).sum::<f64>().sqrt();
        (terms.run(kernels, range, sides, true, None), size)
    });
}

#[test]
fn corrections_at_seams() {
    check("seam", 3e-14, |kernels, cells| {
        let (height, fraction, neighbour) = (DualHeight::new(&cells.terms()), cells.fraction(), cells.fraction());
        let terms = DualTerms::new(&height, fraction, neighbour, Turns(0));
        let (count, corrections) = cut(&height, fraction, neighbour).corrections(kernels, &terms);
        // The fourth correction is that of the last term that is counted.
        (corrections[(terms.count_through(cells.next()) + 3 - count) as usize], terms.envelope(count))
    });
}

#[test]
fn whole_arcs() {
    check("arc", 3e-14, |kernels, cells| {
        let height = DualHeight::new(&cells.terms());
        let [before, fraction, after] = [(); 3].map(|()| cells.fraction());
        let terms = DualTerms::new(&height, fraction, after, Turns(0));
        let [above, below] = [before, after].map(|other| cut(&height, fraction, other).corrections(kernels, &terms));
        let shared = above.0.min(below.0);
        let ranges = [(0..shared, Sides::Both), (shared..above.0, Sides::Above), (shared..below.0, Sides::Below)];
        let sums = ranges.map(|(range, sides)| terms.run(kernels, range, sides, true, None));
        let size = (0..above.0).chain(0..below.0).map(|i| terms.envelope(i).powi(2)).sum::<f64>().sqrt();
        (sums.iter().chain(&above.1).chain(&below.1).sum(), size)
    });
}
