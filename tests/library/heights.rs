use super::*;
use hardyz::ErrorKind;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

#[test]
fn every_spelling_is_read_exactly() {
    for (text, exact) in [
        ("9007199254740993", "9007199254740993"),
        ("1e12", "1000000000000"),
        ("10^12", "1000000000000"),
        ("10**12", "1000000000000"),
        ("2^40", "1099511627776"),
        ("2^-3", "0.125"),
        ("1e20+0.25", "100000000000000000000.25"),
        ("10^12 - 0.25", "999999999999.75"),
        ("1.5D+12", "1500000000000"),
        ("1.5*^3", "1500"),
        ("1.5`20.*^3", "1500"),
        ("1.5000 E-2", "0.015"),
        ("3×10^8", "300000000"),
        ("1_000_000", "1000000"),
        ("1,000,000.5", "1000000.5"),
        ("1,000.5", "1000.5"),
        ("-1000", "-1000"),
        ("−1000", "-1000"),
        ("-10^2", "-100"),
        (" +.5 ", "0.5"),
        ("-0", "0"),
        ("0/3", "0"),
        ("1/3-1/3", "0"),
        ("1/8", "0.125"),
        ("1e-30", "0.000000000000000000000000000001"),
        ("1e36-1e-18", "999999999999999999999999999999999999.999999999999999999"),
    ] {
        assert_eq!(height(text).to_string(), exact, "{text}");
    }
    assert_eq!(Height::try_from(0.1).unwrap().to_string(), "0.1000000000000000055511151231257827021181583404541015625");
    assert_eq!(Height::from_pair(1e20, 0.25).unwrap(), height("1e20+0.25"));
}

#[test]
fn bad_text_is_refused_with_the_reason() {
    let long = "1".repeat(20_000);
    for (text, reason) in [
        ("nan", "finite"),
        ("-inf", "finite"),
        ("", "empty"),
        ("1e999999999", "exponent"),
        ("1e-999999999", "exponent"),
        ("1,000", "ambiguous"),
        ("1000,5", "decimal comma"),
        ("1e37", "1e36"),
        ("99999999^2000", "too large"),
        ("1/0", "zero"),
        ("1e", "ends too soon"),
        ("12x", "'x'"),
        ("2024-01-05", "'-'"),
        (&long, "longer"),
    ] {
        let error = text.parse::<Height>().unwrap_err();
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
    assert_eq!(hardyz::z(f64::NAN).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(height("1e35").grid(height("1e35"), 11).err().unwrap().kind(), ErrorKind::Range);
}

#[test]
fn random_decimals_and_doubles_come_back_unchanged() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..2000 {
        let whole = random.random_range(0..10u128.pow(36)) >> random.random_range(0..120);
        let text = format!("{whole}.{}1", random.random_range(0..10u64.pow(17)) >> random.random_range(0..56));
        assert_eq!(height(&text).to_string(), text);
        let double = random.random::<f64>() * 10f64.powi(random.random_range(-300..36));
        assert_eq!(height(&format!("{double:e}")).to_f64(), double);
        assert_eq!(number(&Height::try_from(double).unwrap().to_string()), double);
    }
}

#[test]
fn random_text_is_read_or_refused() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2);
    let alphabet: Vec<_> = "0123456789.,_eD^*/+-− '\u{a0}é".chars().collect();
    let mut read = 0;
    for _ in 0..30_000 {
        let text: String =
            (0..random.random_range(0..9)).map(|_| alphabet[random.random_range(0..alphabet.len())]).collect();
        if let Ok(t) = text.parse::<Height>() {
            assert!(
                t.to_f64().abs() <= 1e36 && (number(&t.to_string()) - t.to_f64()).abs() <= 1e-15 * t.to_f64().abs(),
                "{text}"
            );
            read += 1;
        }
    }
    assert!(read > 2000);
}

#[test]
fn a_grid_prints_exact_decimals() {
    let texts: Vec<_> = height("-0.2").grid(height("0.1"), 4).unwrap().map(|t| t.to_string()).collect();
    assert_eq!(texts, ["-0.2", "-0.1", "0", "0.1"]);
}

fn texts(grid: hardyz::Result<hardyz::Grid>) -> Vec<String> {
    grid.unwrap().map(|t| t.to_string()).collect()
}

#[test]
fn a_grid_includes_its_end_when_that_lies_on_it() {
    // In tenths and thousandths, whole numbers say how many heights there are.
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for _ in 0..2000 {
        let (base, unit) = (["0", "1e12", "-1e30"][random.random_range(0..3)], random.random_range(1..4));
        let (first, step, steps) =
            (random.random_range(-99..99), random.random_range(2..99), random.random_range(1..300));
        let at = |units: i32| height(&format!("{base}{units:+}e-{unit}"));
        for (sign, beyond) in [(1, -1), (1, 0), (1, 1), (-1, -1), (-1, 0), (-1, 1)] {
            let end = at(first + sign * (steps * step + beyond));
            let grid = at(first).grid_to(end, height(&format!("{}e-{unit}", sign * step))).unwrap();
            let kept = steps - i32::from(beyond < 0);
            assert_eq!(grid.remaining(), kept as u64 + 1);
            assert_eq!(grid.last().unwrap().to_string(), at(first + sign * kept * step).to_string());
        }
    }
    assert_eq!(texts(height("0").grid_to(height("1"), height("1/3"))).len(), 4);
    let from_doubles = |doubles: [f64; 3]| {
        let [from, to, step] = doubles.map(|double| Height::try_from(double).unwrap());
        from.grid_to(to, step).unwrap().remaining()
    };
    assert_eq!([[0.0, 1.0, 0.1], [1000.1, 1000.4, 0.1], [0.0, 1.0 - 1e-15, 0.1]].map(from_doubles), [11, 4, 10]);
    assert_eq!(texts(height("5").grid_to(height("5"), height("1"))), ["5"]);
    assert_eq!(texts(height("5").grid_to(height("6-1e-40"), height("1"))), ["5"]);
    for (step, cause) in [("0", "not be 0"), ("-1", "away"), ("1e-30", "2^64")] {
        assert!(height("0").grid_to(height("1"), height(step)).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_grid_of_a_given_count_has_both_ends() {
    let between = |from, to, count| texts(height(from).grid_between(height(to), count));
    assert_eq!(between("1e12", "1e12+1", 5)[1..4], ["1000000000000.25", "1000000000000.5", "1000000000000.75"]);
    assert_eq!(between("0.3", "0", 4), ["0.3", "0.2", "0.1", "0"]);
    assert_eq!(between("7", "7", 1), ["7"]);
    assert_eq!(between("-1e36", "1e36", 3)[1], "0");
    let thirds = between("-0.1", "0.2", 10);
    assert_eq!([0, 3, 6, 9].map(|index| &*thirds[index]), ["-0.1", "0", "0.1", "0.2"]);
    assert!(thirds[4].len() > 50 && thirds[4].trim_end_matches('3') == "0.0", "{}", thirds[4]);
    assert!(height("1").grid_between(height("2"), 1).is_err() && height("1").grid_between(height("1"), 0).is_err());
}

#[test]
fn zeta_shows_the_sign_of_a_part_that_is_smaller_than_its_error() {
    let mut zeta = hardyz::zeta(20.0).unwrap();
    for (im, error, shown) in [
        (-0.25, 1e-3, "1.00 - 0.25i"),
        (-0.3, 0.6, "1.00 ± 0.61 - (0.30 ± 0.61)i"),
        (0.3, 0.6, "1.00 ± 0.61 + (0.30 ± 0.61)i"),
        (-1e-9, 1e-3, "1.00 + 0.00i"),
    ] {
        (zeta.re, zeta.im, zeta.error) = (1.0, im, error);
        assert_eq!(zeta.to_string(), shown);
    }
}

#[test]
fn heights_are_read_converted_and_printed_alike_in_every_floating_point_mode() {
    let (value, tiny) = (hardyz::z("1e6").unwrap(), -f64::from_bits(3));
    let work = || {
        let heights = ["0.1", "-0.7", "1e20+0.1", "1e36", "1/3", "1e-310"].map(height);
        let doubles = heights.map(|t| [t.to_f64(), t.to_pair().0, t.to_pair().1].map(f64::to_bits));
        let thetas = heights.map(Height::theta).map(|theta| {
            (theta.to_string(), theta.to_decimal(), [theta.to_f64(), theta.reduced(), theta.error()].map(f64::to_bits))
        });
        let zeta = hardyz::Zeta::new(value, heights[2].theta());
        let file = hardyz::input::read(&b"# t - 1e9\n1 14.1\n2 21.7\n"[..], &Default::default()).unwrap().heights;
        let grid = texts(heights[0].grid_to(height("0.4"), heights[0]));
        let from_double = Height::try_from(std::hint::black_box(tiny)).unwrap().to_string();
        let shown = format!("{value} {zeta} {from_double} {}", "1.1e36".parse::<Height>().unwrap_err());
        (doubles, thetas, [zeta.re, zeta.im, zeta.error].map(f64::to_bits), file, grid, shown)
    };
    let expected = work();
    assert_eq!(expected.0[0][0], 0.1f64.to_bits());
    for (rounding, flush_to_zero) in [(0, true), (1, false), (2, false), (3, true)] {
        assert_eq!(
            hardyz_kernels::internal::as_host_with_mode(rounding, flush_to_zero, work),
            (expected.clone(), true)
        );
    }
}
