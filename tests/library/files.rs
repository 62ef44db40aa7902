use super::*;
use hardyz::input::{self, Comma, Options};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

fn read(text: impl AsRef<[u8]>, options: Options) -> Result<Vec<String>, String> {
    let read = input::read(text.as_ref(), &options).map_err(|error| error.to_string())?;
    Ok(read.heights.iter().map(Height::to_string).collect())
}

const FILES: &[&str] = &[
    "1250.5\n98765.25\n",
    "\u{feff}# mine\r\n  1.2505D+03 # Fortran\r\n\r\n10^5 - 1234.75",
    "1250.5\r98765.25\r\x1a",
    "t\n1250.5\n98765.25\n",
    "t\n1250,5\n98765,25\n",
    "Run 5 of 2026\n\n1250.5\n98765.25\n",
    "1 1250.5\n2 98765.25\n",
    "10000001\t1250.5\n10000002\t98765.25\n",
    "1,1250.5\n2,98765.25\n",
    "# z t\n-1.5 1250.5\n2.5 98765.25\n",
    "1,250.5\n98,765.25\n\n",
    "Nr;Höhe\n1;1.250,5\n2;98.765,25\n",
    "sep=;\nt;z\n1250,5;1\n98765,25;2\n",
    "A title,,\n,,\nname,T,note\nfirst,1250.5,\n\"b, c\",\"98,765.25\",\"say \"\"x\"\"\"\n",
    "\"t\"\n\"1250.5\"\n\"98765.25\"\n",
    "t,note\n1250.5,\"two\nlines\"\n98765.25,x\n",
    "name | height\na | 1250.5\nb | 98765.25\n",
    "t;x\n1 250,5;a\n98 765,25;b\n",
    "{\"t\":\"1250.5\",\"z\":1}\n{\"t\":98765.25}\n",
    "[1250.5, \"98765.25\"]",
    "Values of gamma - 1000, near 1,000.5...\n\n  250.5\n  97765.25\n",
];

#[test]
fn ordinary_files_give_the_same_heights() {
    for file in FILES {
        let options =
            if file.starts_with("1,250") { Options::default().comma(Comma::Thousands) } else { Options::default() };
        assert_eq!(read(file, options), Ok(vec!["1250.5".into(), "98765.25".into()]), "{file:?}");
    }
}

#[test]
fn every_encoding_gives_the_same_heights() {
    let text = "Nr;Höhe\r\n1;1250,5\r\n2;98765,25\r\n";
    let mut files = vec![text.chars().map(|c| c as u8).collect::<Vec<_>>()];
    for text in [text.to_owned(), format!("\u{feff}{text}")] {
        files.extend([u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect()));
        files.extend(
            [u32::to_le_bytes, u32::to_be_bytes].map(|bytes| text.chars().map(u32::from).flat_map(bytes).collect()),
        );
    }
    for file in files {
        assert_eq!(read(&file, Options::default()).unwrap(), ["1250.5", "98765.25"], "{file:?}");
    }
}

#[test]
fn an_ambiguous_file_names_the_option_that_settles_it() {
    let file = "1,000\n2,500\n";
    assert!(read(file, Options::default()).unwrap_err().contains("--comma"));
    assert_eq!(read(file, Options::default().comma(Comma::Decimal)).unwrap(), ["1", "2.5"]);
    assert_eq!(read(file, Options::default().comma(Comma::Thousands)).unwrap(), ["1000", "2500"]);
    assert_eq!(read(file, Options::default().column("2")).unwrap(), ["0", "500"]);
    // Whole heights count upwards too, and must not be passed over for their values.
    for file in ["a,b\n10.5,20.5\n", "1000\t0.99\n1001\t0.5\n", "0\t-1.46\n1\t-0.73\n"] {
        assert!(read(file, Options::default()).unwrap_err().contains("--column"), "{file:?}");
    }
    assert_eq!(read("a,b\n10.5,20.5\n", Options::default().column("B")).unwrap(), ["20.5"]);
}

#[test]
fn no_row_is_dropped_silently() {
    for (file, cause) in [
        ("1000.5\n17143.8O39\n5\n", "line 2: cannot read \"17143.8O39\""),
        ("1O00.5\n5\n", "line 1"),
        ("nan\n5\n", "line 1"),
        ("5\n6\nend\n", "line 3"),
        ("t,z\n5,1\n,2\n7,3\n", "line 3"),
        ("t,z\n5,1\n1,000.5,2\n7,3\n", "line 3"),
        ("t;z\n5,5;1\n6.25;2\n", "line 3"),
        ("{\"t\":1}\n{\"z\":1}\n", "line 2"),
        ("# nothing\n", "no heights"),
        ("PK\x03\x04", "spreadsheet"),
    ] {
        let error = read(file, Options::default()).unwrap_err();
        assert!(error.contains(cause), "{file:?}: {error}");
    }
    assert_eq!(input::read(&b"My heights\n5\n"[..], &Options::default()).unwrap().notes.len(), 1);
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    for _ in 0..20_000 {
        let mut file = FILES[random.random_range(0..FILES.len())].as_bytes().to_vec();
        for _ in 0..3 {
            let place = random.random_range(0..file.len());
            file[place] = b"\n\t ,;\"#.-0{\xc3"[random.random_range(0..12)];
        }
        file.truncate(random.random_range(0..2 * file.len()));
        match read(&file, Options::default()) {
            Ok(heights) => assert!(!heights.is_empty()),
            Err(message) => assert!(message.len() > 15),
        }
    }
}
