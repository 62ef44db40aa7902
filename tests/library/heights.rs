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
