//! Each kind of file that people and programs write. All that are read hold the same three heights.

use super::*;
use hardyz::ErrorKind;
use hardyz::input::{self, Comma, Options};
use std::io::{Read, Write};

const THREE: [&str; 3] = ["1250.5", "98765.25", "3000000000000.125"];

/// The text with the three heights in place of `$1`, `$2` and `$3`.
fn filled(form: &str) -> String {
    form.replace("$1", THREE[0]).replace("$2", THREE[1]).replace("$3", THREE[2])
}

fn read_with(bytes: impl AsRef<[u8]>, options: Options) -> Result<Vec<String>, String> {
    let read = input::read(bytes.as_ref(), &options).map_err(|error| error.to_string())?;
    Ok(read.heights.iter().map(Height::to_string).collect())
}

fn read(form: &str) -> Result<Vec<String>, String> {
    read_with(filled(form), Options::default())
}

fn notes(form: &str) -> String {
    input::read(filled(form).as_bytes(), &Options::default()).unwrap().notes.join("\n")
}

#[track_caller]
fn all_give_the_three(forms: &[&str]) {
    let results = forms.iter().map(|form| (form, read(form)));
    let wrong: Vec<_> = results.filter(|(_, result)| !result.as_ref().is_ok_and(|read| *read == THREE)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn all_are_refused(cases: &[(&str, &str)]) {
    let results = cases.iter().map(|(form, cause)| (form, cause, read(form)));
    let wrong: Vec<_> =
        results.filter(|(_, cause, result)| !result.as_ref().is_err_and(|e| e.contains(*cause))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_first_row_of_data_is_no_title() {
    all_give_the_three(&[
        "$1 lowest\n$2\n$3\n",
        "$1 the lowest of 3\n$2\n$3\n",
        "$1 low, tiny\n$2\n$3\n",
        "$1 - lowest\n$2\n$3 (highest)\n",
        "$1\n$2 middle\n$3\n",
        "$1,lowest\n$2\n$3\n",
        "$1;lowest\n$2\n$3\n",
        "$1\tlowest\n$2\n$3\n",
        "t\tnote\n$1\tlowest\n$2\t\n$3\t\n",
        "t note\n$1 lowest\n$2\n$3\n",
        "1 $1 lowest\n2 $2\n3 $3\n",
        "a $1 lowest\nb $2\nc $3\n",
        "a,$1,lowest\nb,$2\nc,$3\n",
        "a,$1\nb,$2\nc,$3,highest\n",
        ",$1\nb,$2\nc,$3\n",
        "$1,\n$2,x\n$3,y\n",
        "$1,7\n$2,\n$3,\n",
        "t,z\n$1,\n$2,1\n$3,2\n",
        "z,t\n#DIV/0!,$1\n1,$2\n2,$3\n",
        "z\tt\n#N/A\t$1\n1\t$2\n2\t$3\n",
        "t z\n$1 n/a\n$2 1\n$3 2\n",
        "1250,5 niedrig\n98765,25\n3000000000000,125\n",
    ]);
    assert_eq!(read("1000 lowest\n2500\n").unwrap(), ["1000", "2500"]);
}

#[test]
fn a_row_without_its_height_is_refused_wherever_it_stands() {
    let tables = ["", "t\n", "value\n"].map(|header| (header, "", ""));
    let tables = tables.into_iter().chain([
        ("", "a,", ""),
        ("name,t\n", "a,", ""),
        ("name;value\n", "a;", ""),
        ("A title\n\nname\tt\tnote\n", "a\t", "\tx"),
        ("t,note\n", "", ",x"),
        ("name t\n", "a ", ""),
        ("", "a ", ""),
        ("t,z\n", "", ",0.25"),
    ]);
    let mut cases = Vec::new();
    for (header, before, after) in tables {
        let gaps = ["n/a", "NA", "#N/A", "#DIV/0!", "#VALUE!", "null", "None", "?", "nan", "about 1250.5", "~1250.5"];
        let typos = ["125O.5", "l250.5", "1250.5abc", "1250.5...", "１２５０.５", "(1250.5)"];
        let empty = format!("{before}{after}").contains(char::is_alphanumeric) && !before.ends_with(' ');
        for gap in gaps.into_iter().chain(typos).chain(empty.then_some("")) {
            for place in 0..3 {
                let row = |i| format!("{before}{}{after}\n", if i == place { gap } else { THREE[i] });
                let line = format!("line {}:", header.lines().count() + place + 1);
                cases.push((format!("{header}{}{}{}", row(0), row(1), row(2)), line));
            }
        }
    }
    all_are_refused(&cases.iter().map(|(file, line)| (&**file, &**line)).collect::<Vec<_>>());
    all_are_refused(&[
        ("t\npending\n$2\n", "line 2"),
        ("name,t\na,oops\nb,$2\n", "line 2"),
        ("name,value\na,oops\nb,$2\n", "line 2"),
        ("name t\na\nb $2\n", "line 2"),
        ("1,\n2,$2\n3,$3\n", "line 1"),
        ("1,$1\n2,\n3,\n", "line 2"),
        ("1\n2 $2\n3 $3\n", "line 1"),
        ("1,about $1\n2,about $2\n", "line 1"),
        ("first zero $1\nsecond $2\nthird $3\n", "line 1"),
        ("Smith, J,$1\nb,$2\nc,$3\n", "line 1"),
        ("$1\nb,$2\nc,$3\n", "line 1"),
        ("Version 2.1\na $1\nb $2\n", "line 1"),
        ("Ordinates (t > 0)\n\n-2.5 $1\n0.5 $2\n", "--column"),
        ("2026 lowest\n$1\n$2\n", "line 1"),
        ("$1\n98 765.25 x\n$3\n", "line 2"),
        ("$1\n1.5 million\n$3\n", "line 2"),
        ("$1\n1.5 e12\n$3\n", "line 2"),
        ("a,1,250.5\nb,$2\nc,$3\n", "line 1"),
        ("t,note\n1,000.5\n$2,x\n$3,y\n", "line 2"),
    ]);
}

#[test]
fn titles_and_headers_are_passed_over() {
    all_give_the_three(&[
        "3 heights\n$1\n$2\n$3\n",
        "Zeros near 1250.5\n$1\n$2\n$3\n",
        "Table 2.1\n$1\n$2\n$3\n",
        "Run 5\na $1\nb $2\nc $3\n",
        "Version 2.1\n\na $1\nb $2\nc $3\n",
        "First 6 zeros\na $1\nb $2\nc $3\n",
        "Tolerance: 1e-12\n# name t\na $1\nb $2\nc $3\n",
        "T = 1e12\n\n$1\n$2\n$3\n",
        "Source: LMFDB,\na,$1\nb,$2\nc,$3\n",
        "First 6 zeros\n\n# n t z\n0 $1 1\n1 $2 2\n2 $3 7\n",
        "\t\"a, b\",$1\n\tc,$2\n\td,$3\n",
        "1 low 1250,5\n2 mid 98765,25\n3 high 3000000000000,125\n",
        "t note date\n$1 - 2026-01-05\n$2 - 2026-01-06\n$3 x 2026-01-07\n",
        "Ordinates (t > 0)\n\nn value\n1 $1\n2 $2\n3 $3\n",
        "Heights, 2026\n$1\n$2\n$3\n",
        "Heights, 2026\n1 $1\n2 $2\n3 $3\n",
        "2026-01-05 run\n$1\n$2\n$3\n",
        "Heights\nfrom the second run\n$1\n$2\n$3\n",
        "rows: 3\nseed: 5\nthreads: 2\nlimit: 9\n$1\n$2\n$3\n",
        "Range: [1000, 2000]\n$1\n$2\n$3\n",
        "[heights]\n$1\n$2\n$3\n",
        "V1\n$1\n$2\n$3\n",
        "t\n(s)\n$1\n$2\n$3\n",
        "name,t\n,-\na,$1\nb,$2\nc,$3\n",
        "Details,Values\nname,t\na,$1\nb,$2\nc,$3\n",
        "A report,\n,\na,$1\nb,$2\nc,$3\n",
        "# heights\n1,$1\n2,$2\n3,$3\n",
        "# heights wanted\n1 $1\n2 $2\n3 $3\n",
        "# z t\n0.5,$1\n0.25,$2\n2,$3\n",
        "zero,value\n7,$1\n8,$2\n9,$3\n",
        ",0\n0,$1\n1,$2\n2,$3\n",
        "          t    z\n0 $1 1\n1 $2 -1\n2 $3 2\n",
        "\"x\"\n\"1\" $1\n\"2\" $2\n\"3\" $3\n",
        "0    $1\n1    $2\n2    $3\nName: t, dtype: float64\n",
        "| t | z |\n|---|--:|\n| $1 | 1 |\n| $2 | 2 |\n| $3 | 7 |\n",
        "3-element Vector{Float64}:\n $1\n $2\n $3\n",
        "heights:\n  - $1\n  - $2\n  - $3\n",
        "2026-01-05,$1\n2026-01-06,$2\n2026-01-09,$3\n",
        "name\t\tt\nthe first\t$1\nb\t\t$2\nc\t\t$3\n",
        "t,note\n$1,\"a \"\"b\"\"\n5,c\"\n$2,x\n$3,\"y\n7\"\n",
        "\x1b[32m$1\x1b[0m\n$2\n$3\n",
    ]);
}

#[test]
fn a_long_table_is_read_and_checked_like_a_short_one() {
    // The lengths lie about the row from which the vote on the separator takes its short cut.
    for (length, row) in
        [199, 200, 201, 500].into_iter().flat_map(|n| ["a,$1", "a;1250,5", "a\t$1", "a $1"].map(|row| (n, row)))
    {
        let table = format!("{row}\n").repeat(length);
        assert_eq!(read(&table), Ok(vec![THREE[0].to_owned(); length]), "{row}");
        all_are_refused(&[(&format!("{table}{}\n{row}\n", &row[..2]), &format!("line {}:", length + 1))]);
    }
}

#[test]
fn a_total_or_a_count_is_no_height() {
    all_give_the_three(&[
        "name,t\na,$1\nb,$2\nc,$3\nTotal,3000000100015.875\n",
        "name,t,note\na,$1,x\nb,$2,x\nc,$3,x\nGrand total:,3.000000100015875E+12,x\nCount,3,\n",
        "a;1250,5\nb;98765,25\nc;3000000000000,125\nSumme;3000000100015,875\n",
        "a $1\nb $2\nc $3\n-----\nsum 3000000100015.875\n",
        "t,name\n$1,a\n$2,b\n$3,c\n3000000100015.875,Total\n",
        "$1\n$2\n$3\n3 rows\n",
        "$1\n$2\n$3\n(3 rows)\n",
        "$1\n$2\n$3\nN = 3\n",
        "count,3\na,$1\nb,$2\nc,$3\n",
        "a,$1\nb,$2\nc,$3\nNumber of rows,3\n",
        "min,$1\nmedian,$2\nhigh,$3\n",
        "low,$1\nmin,$2\nmax,$3\n",
    ]);
    assert!(notes("a,$1\nb,$2\nTotal,100015.75\n").contains("passed over line 3"));
    all_are_refused(&[
        ("a,$1\nSubtotal,$1\nb,$2\n", "line 2"),
        ("a,$1\nb,$2\nMean,50007.875\nMax,$2\n", "line 3"),
        ("t,name\n$1,a\n$2,b\n100015.75,Sum\n", "line 4"),
        ("a,1000\nb,2000\nTotal for today,4000\n", "line 3"),
        ("name,t\na,$1\nb,$2\n,100015.75\n", "line 4"),
        ("$1\n$2\n$3\n3000000100015.875\n", "line 4"),
        ("$1\n$2\n$3\n3.00000010001588E+12\n", "line 4"),
        ("3\n$1\n$2\n$3\n", "line 1"),
        ("$1\n$2\n$3\n3\n", "line 4"),
        ("[{\"name\": \"a\", \"t\": $1},\n{\"name\": \"Total\", \"t\": $1}]", "line 2"),
    ]);
    for chance in
        ["1\n2\n3\n6\n", "0\n0.1\n0.2\n0.3\n", "1000\n2000\n3000\n", "0.5\n2\n1e20\n1e20+2.5\n", "3\n4\n5\n6\n"]
    {
        assert_eq!(read(chance).map(|heights| heights.len()), Ok(chance.lines().count()), "{chance}");
    }
    assert_eq!(read_with(filled("3\n$1\n$2\n$3\n"), Options::default().column("1")).unwrap().len(), 4);
}

#[test]
fn a_base_is_added_only_where_one_is_named() {
    let first = |title: &str, options| read_with(format!("{title}\n0.5\n1.5\n"), options).map(|read| read[0].clone());
    for (title, expected) in [
        ("Values of gamma - 267653395647, where gamma runs over the heights of", "267653395647.5"),
        ("Values of gamma - 1000. The first is\n\n\t1/2 + i * 1,000.5123...\n\nto within 10^(-8).\n", "1000.5"),
        ("# t - 10^12", "1000000000000.5"),
        ("# γ − 1,000,000 for each zero", "1000000.5"),
        ("# heights minus 500", "500.5"),
        ("# heights - 1e12", "1000000000000.5"),
        ("t - 1e12", "1000000000000.5"),
        ("# heights - 3 of them", "0.5"),
        ("# heights - 2", "0.5"),
        ("# zeros - 100000 values", "0.5"),
        ("# zeros - 2026", "0.5"),
        ("# heights - 2026-01-05", "0.5"),
        ("# heights - 2nd run", "0.5"),
        ("# t - 0.5 steps", "0.5"),
        ("# for Z(t - 5)", "0.5"),
    ] {
        assert_eq!(first(title, Options::default()).as_deref(), Ok(expected), "{title}");
        assert_eq!(first(title, Options::default().base(Height::ZERO)).unwrap(), "0.5");
        assert_eq!(first(title, Options::default().base(height("1e20"))).unwrap(), "100000000000000000000.5");
    }
    for title in ["# zeros - 2001052", "# t - 1 000 000", "# t - 1000\n# t - 2000"] {
        assert!(first(title, Options::default()).unwrap_err().contains("--base 0"), "{title}");
    }
    all_give_the_three(&["t,t - 1000\n$1,1\n$2,2\n$3,4\n", "n,t - 1000\n1,250.5\n2,97765.25\n3,2999999999000.125\n"]);
    all_are_refused(&[("{\"base\": 1e12, \"offsets\": [0.5, 1.5]}", "--base 1e12"), ("# t - 1e36\n1e35\n", "line 2")]);
}

#[test]
fn a_base_may_be_typeset_or_have_two_terms() {
    let under = |title: &str| read(&format!("# {title}\n10.5\n20.25\n")).map(|read| read[0].clone());
    for (title, expected) in [
        ("t - 10^{12}", "1000000000010.5"),
        ("t - 10¹²", "1000000000010.5"),
        ("Im(rho) - 1e12", "1000000000010.5"),
        ("$\\gamma_n - 2 \\times 10^{12}$", "2000000000010.5"),
        ("Values of gamma - 3 x 10^12", "3000000000010.5"),
        ("Values of gamma -\n# 1000", "1010.5"),
        ("t - (1e12+5)", "1000000000015.5"),
        ("t - 1e12 - 5", "1000000000015.5"),
        ("t - 1e12 - first run", "1000000000010.5"),
        ("T-1000", "10.5"),
        ("base 10", "10.5"),
    ] {
        assert_eq!(under(title).as_deref(), Ok(expected), "{title}");
    }
    let in_words = ["base = 1e12", "offsets from 1e12", "add 1e12 to each", "t - t0, t0 = 1e12", "t = 1e12 + x"];
    for title in in_words.into_iter().chain(["heights - 20260301120000", "t - 1e12+5", "t - 2*pi", "t - 3 million"]) {
        assert!(under(title).is_err_and(|error| error.contains("line 1") && error.contains("--base")), "{title}");
    }
    all_give_the_three(&["# base = 1000\n$1\n$2\n$3\n"]);
    assert!(notes("# x - 1e12\n10.5\n").contains("--base"));
    assert_eq!(read("# t - 1000\n1.5\n# t - 1000\n2.5\n").unwrap(), ["1001.5", "1002.5"]);
    all_are_refused(&[
        ("# t - 1000\n1.5\n2.5\n# t - 2000\n1.5\n", "line 4"),
        ("1.5\n# t - 2000\n1.5\n", "line 2"),
        ("{\"base\":1e12,\"t\":[1.5,2.5]}", "--base 1e12"),
        ("{\"t\":[1.5,2.5],\"run\":{\"t0\":1e12}}", "--base 1e12"),
        ("{\"title\":\"Values of gamma - 1e12\",\"zeros\":[1.5,2.5]}", "--base"),
    ]);
}

#[test]
fn a_label_makes_a_summary_only_with_its_value() {
    all_give_the_three(&[
        "method,t\nsum,$1\narcs,$2\narcs,$3\n",
        "method,t\narcs,$1\nsum,$2\narcs,$3\n",
        "kind,t\nz,$1\nz,$2\ncount,$3\n",
        "kind,t\nsum,$1\nsum,$2\nsum,$3\n",
        "t,method\n$1,sum\n$2,sum\n$3,sum\n",
        "$1 sum\n$2\n$3 count\n",
        "l,$1\nm,$2\nn,$3\n",
        "a,$1\nb,$2\nc,$3\nMin,$1\nMax,$3\n",
        "[{\"t\": $1, \"method\": \"sum\"}, {\"t\": $2, \"method\": \"arcs\"}, {\"t\": $3, \"method\": \"sum\"}]",
    ]);
    for last in ["Overall,10500", "All,10500", "Sum,10500", "n,3", "Number,3", "len,3", "size,3", "Max,7000"] {
        let file = format!("name,t\na,1000\nb,2500\nc,7000\n{last}\n");
        assert_eq!(read(&file).unwrap(), ["1000", "2500", "7000"], "{last}");
        assert!(notes(&file).contains("passed over line 5"), "{last}");
    }
    assert_eq!(read("arcs,$1\nsum,$1\n").unwrap(), [THREE[0]; 2]);
    all_are_refused(&[
        ("a,$1\nb,$2\nc,$3\nStd dev,2645.6\n", "line 4"),
        ("a,$1\nb,$2\ntotal,$3\n", "line 3"),
        ("a,$1\nb,$2\nsum,100015.75\nc,$3\n", "line 3"),
        ("name,t\nsum,n/a\nb,$2\n", "line 2"),
        ("$1\n$2\n$3\n0.52 seconds\n", "line 4"),
        ("3\n1000.5\n2000.5\n5000\n", "line 1"),
        ("3\n1.5\n2.5\n4.25\n", "line 1"),
        ("[{\"k\": \"a\", \"t\": $1}, {\"k\": \"b\", \"t\": $2},\n{\"k\": \"Sum\", \"t\": 100015.75}]", "line 2"),
    ]);
    assert!(notes("3\n1000\n2000\n5000\n").contains("count"));
    assert!(notes("1000\n2000\n3000\n6000\n").contains("total"));
    assert!(notes("0\n$1\n$2\n$3\n").contains("pandas"));
    assert_eq!(notes("0\n0.5\n1\n1.5\n"), "");
}

#[test]
fn no_height_is_lost_beside_the_column_or_in_a_comment() {
    for separator in [", ", ",", ";", "\t"] {
        let with = |form: &str| form.replace('_', separator);
        all_are_refused(&[
            (&with("10.5_20.5_30.5_40.5_\n50.5\n"), "line 1"),
            (&with("10.5\n20.5_21.5_22.5\n30.5\n40.5\n"), "line 2"),
            (&with("t\n10.5\n20.5_21.5\n30.5\n40.5\n"), "line 3"),
        ]);
    }
    all_are_refused(&[
        ("1OOO.5\n$2\n$3\n", "line 1"),
        ("lOOO.5\n$2\n$3\n", "line 1"),
        ("t\n$1\n\"\"\n$2\n", "line 3"),
        ("t\n\"\"\n$1\n$2\n", "line 2"),
        ("$1\n#####\n$3\n", "line 2"),
        ("$1\n#ЗНАЧ!\n$3\n", "line 2"),
        ("label,t\na,$1\n#2,$2\nc,$3\n", "line 3"),
        ("day,t\n2026-01-05,$1\n#####,$2\n2026-01-07,$3\n", "line 3"),
        ("1.5 e12\n2.5 e12\n", "line 1"),
        ("{\"T\":2000,\"values\":[$1, $2, $3]}", "--column"),
    ]);
    assert!(read_with(filled("a,1OOO.5\nb,$2\n"), Options::default().column("2")).unwrap_err().contains("line 1"));
    all_give_the_three(&[
        "$1\t0.997\n$2\n$3\n",
        "#####\n# heights\n#####\n$1\n$2\n#TODO!\n$3\n",
        "n,t\n1,$1\n#2,5\n3,$2\n4,$3\n",
        "n,height\n-,-\n1,$1\n2,$2\n3,$3\n",
        "2026 run\n$1\n$2\n$3\n",
        "Python 3.11\n$1\n$2\n$3\n",
    ]);
}

#[test]
fn an_index_is_not_read_in_place_of_missing_heights() {
    all_are_refused(&[
        ("n,value\n1,#N/A\n2,#N/A\n3,#N/A\n", "line 2"),
        ("Nr;Höhe\n1;\n2;\n3;\n", "line 2"),
        ("n\n1\n2\n3\n", "--column 1"),
        ("101 NA\n102 NA\n", "--column 1"),
        ("[[1, null], [2, null]]", "--column 1"),
    ]);
    for file in ["t,z\n1,\n2,\n", "1,\n2,\n", "x,note\n1,\n2,\n", "1,a\n2,b\n"] {
        assert_eq!(read(file).unwrap(), ["1", "2"], "{file}");
    }
}

#[test]
fn fractions_and_matrices_are_read_as_programs_print_them() {
    all_give_the_three(&[
        "1//2 + $1*im\n1//2 + $2*im\n1//2 + $3*im\n",
        "3-element Vector{Rational{Int64}}:\n 2501//2\n 395061//4\n 24000000000001//8\n",
        "Rational{Int64}[2501//2, 395061//4, 24000000000001//8]",
        "$1//low\n$2 // 2\n$3\n",
        "{1/2 + (2501 I)/2, 1/2 + (395061*I)/4, 1/2 + $3 I}",
        "[1, $1; 2, $2; 3, $3]",
        "[1 $1; 2 $2; 3 $3]\n",
        "$1 +- 0.01\n$2 +- 0.01\n$3+-0.01\n",
    ]);
    assert_eq!(read("1/2 + (2001 I)/2\n").unwrap(), ["1000.5"]);
}

#[test]
fn a_ball_gives_its_midpoint() {
    for ball in ["[$ +/- 2.5e-31]", "$ +/- 1e-3000", "$+/-0.01", "$ ± 0.01", "($ ±0.01)", "\"[$ +/- 1e-9]\""] {
        let [a, b, c] = THREE.map(|t| ball.replace('$', t));
        all_give_the_three(&[
            &format!("{a}\n{b}\n{c}\n"),
            &format!("0   {a}\n1   {b}\n2   {c}\n"),
            &format!("1: {a}\n2: {b}\n3: {c}\n"),
            &format!("n,t\n1,{a}\n2,{b}\n3,{c}\n"),
            &format!("[{a}, {b},\n {c}]"),
            &format!("{a}, {b}, {c}"),
            &format!("{a} {b} {c}"),
            &format!("$1\n{b}\n$3\n"),
        ]);
    }
    assert_eq!(read("[$1 +/- 1e-9]").unwrap(), [THREE[0]]);
    all_are_refused(&[("$1 +/- x\n$2 +/- 1\n", "line 1"), ("[$1 +/- 1]\n[+/- 1e-5]\n", "line 2")]);
}

#[test]
fn a_point_of_the_critical_line_gives_its_ordinate() {
    for point in [
        "(0.5 + $j)",
        "(0.5+$j)",
        "0.5 +$j",
        "0.5+$i",
        "0.5 + $im",
        "0.50000000000000000000 + $*I",
        "0.5 + $ I",
        "0.5`20. + $`20.*I",
        "1/2 + $*I",
        "1/2 + i*$",
        "1/2 + i * $",
        "1/2 + i $",
        "½ + $i",
        "$*I + 1/2",
        "5.0e-01+$e+00j",
        "0.5 + [$ +/- 1e-20]j",
        "[0.5 +/- 1e-20] + [$ +/- 1e-20]*I",
        "(0.5 + $j)  +/-  (0, 1e-30j)",
        "mpc(real='0.5', imag='$')",
        "np.complex128(0.5+$j)",
        "Complex[0.5, $]",
    ] {
        let [a, b, c] = THREE.map(|t| point.replace('$', t));
        all_give_the_three(&[
            &format!("{a}\n{b}\n{c}\n"),
            &format!("1 {a}\n2 {b}\n3 {c}\n"),
            &format!("n;s\n1;{a}\n2;{b}\n3;{c}\n"),
            &format!("[{a}, {b},\n {c}]"),
            &format!("{{{a}, {b}, {c}}}"),
        ]);
        assert_eq!(read(&a).unwrap(), [THREE[0]], "{a}");
    }
    all_give_the_three(&[
        "re,im\n0.5,$1\n0.5,$2\n0.5,$3\n",
        "(0.5,$1)\n(0.5,$2)\n(0.5,$3)\n",
        "0.5+$1i, 0.5+$2i, 0.5+$3i",
        "[0.5          +$1j 0.5 +$2j\n 0.5+$3j]",
        "ComplexF64[0.5 + $1im, 0.5 + $2im, 0.5 + 3.000000000000125e12im]",
        "0.5 + $1*I\n0.5 + $2*I\n0.5 + 3.000000000000125 E12*I\n",
    ]);
    assert_eq!(read("(0.5 - 14.25j)\n").unwrap(), ["-14.25"]);
    all_are_refused(&[("(0.4 + $1j)\n(0.5 + $2j)\n", "line 1: the real part"), ("$1j\n$2j\n", "line 1")]);
    assert!(notes("0.5+453\n").contains("not as a complex number"));
}

#[test]
fn lists_are_read_as_programs_print_them() {
    all_give_the_three(&[
        "$1, $2, $3",
        "$1,$2,$3,\n",
        "$1 $2 $3\n",
        "$1; $2; $3\n",
        "$1\t$2\t$3\n",
        "1250,5; 98765,25; 3000000000000,125",
        "\"$1\",\"$2\",\"$3\"",
        "t,$1,$2,$3",
        "heights: $1, $2, $3",
        "# heights to check\n$1 $2 $3\n",
        "Some heights\n$1, $2, $3\n",
        "[$1, $2, $3,]",
        "($1, $2, $3)",
        "['$1', '$2', '$3']",
        "t = [\n  $1,  # the lowest, [a]\n  $2,\n  $3\n]\n",
        "[np.float64($1), mpf('$2'), Decimal('$3')]",
        "[1.2505e+03 9.876525e+04\n 3.000000000000125e+12]",
        "array([$1, $2,\n       $3], dtype=float64)",
        "Out[3]: array([[$1],\n [$2],\n [$3]])",
        "[[$1 $2 $3]]",
        "[(1, $1), (2, $2), (3, $3)]",
        "[1, $1]\n[2, $2]\n[3, $3]\n",
        "[$1, $2]\n[$3]\n",
        "BigFloat[$1, $2, 3.000000000000125e+12]",
        "[$1; $2; $3]",
        "%1 = [1250.5000000000, 98765.250000000, 3.0000000000001250 E12]",
        "[$1, $2, $3]~",
        "Out[1]= {1250.5`20., 98765.\\\n25, \\\n3.000000000000125`30.*^12}",
        "x <- c($1, $2, $3)",
        "[1] $1 $2\n[3] $3\n",
    ]);
    assert_eq!(read("1, 2, 3").unwrap(), ["1", "2", "3"]);
    assert_eq!(read("[1,200,300]").unwrap(), ["1", "200", "300"]);
    assert_eq!(read_with("100,200,300", Options::default().comma(Comma::Separator)).unwrap(), ["100", "200", "300"]);
    all_are_refused(&[
        ("[$1, $2, ..., $3]", "\"...\""),
        ("[$1 $2 ... $3]", "\"...\""),
        ("[$1,\n, $3]", "line 2"),
        ("[$1,\n$2\n-$3]", "line 2"),
        ("[$1, $2, 30", "cut short"),
        ("[1,250.5, 98,765.25]", "--comma"),
        ("1,250.5, 98,765.25", "--comma"),
        ("[1,000.5]", "line 1"),
        ("100,200,300", "--comma"),
        ("$1, n/a, $3", "n/a"),
        ("$1, $2 and $3", "line 1"),
        ("range(1, 10)", "line 1"),
        ("$1\t0.997\n", "--column"),
        ("[[$1, 0.99], [$2, -0.5]]", "--column"),
        ("[$1, $2]\nand then $3\n", "line 2"),
    ]);
}

#[test]
fn json_gives_the_list_under_its_key() {
    let keyed =
        "{\"by\": \"me\", \"count\": 3, \"found\": [$1, $2, $3], \"tags\": [\"a\"], \"checks\": {\"ok\": true}}";
    all_give_the_three(&[
        keyed,
        "{\"z\": [1, 2, 3], \"T\": [$1, \"$2\", $3]}",
        "{\"run\": {\"gammas\": [$1, $2, $3], \"seeds\": [1, 2]}}",
        "{\"data\": [{\"t\": $1}, {\"t\": $2}, {\"t\": $3}]}",
        "[{\"n\": 1, \"Height\": $1}, {\"n\": 2, \"Height\": $2}, {\"n\": 3, \"Height\": $3}]",
        "{\"\\u03b3\": [$1, \"\\u002b$2\", $3]}",
        "{\"t\": {\"0\": $1, \"1\": $2, \"2\": $3}}",
        "{'note': \"it's [\", 'heights': array([$1, $2, $3])}",
        "// exported today\n[$1, $2, $3]",
        "```json\n[$1, $2, $3]\n```\n",
        "Here are the 3 heights:\n\n```json\n{\"heights\": [$1, $2, $3]}\n```\n\nTell me if you need 10 more.\n",
        "Sure!\n```\n$1\n$2\n$3\n```\nThat is all.",
    ]);
    let two = filled("{\"a\": [1, 2], \"b\": {\"c\": [$1, $2, $3]}}");
    assert_eq!(read_with(filled(keyed), Options::default().column("found")).unwrap(), THREE);
    assert_eq!(read_with(&two, Options::default().column("c")).unwrap(), THREE);
    assert!(read_with(filled(keyed), Options::default().column("lost")).unwrap_err().contains("lost"));
    all_are_refused(&[
        (&two, "--column"),
        ("{\"height\": 5, \"values\": [1, 2]}", "--column"),
        ("{\"index\": [0, 1], \"data\": [[$1], [$2]]}", "--column"),
        ("{\"found\": [$1,\nnull]}", "line 2"),
        ("{\"found\": [$1, $2", "cut short"),
        ("{\"t\": $1}\n{\"t\": 98", "line 2"),
        ("[]", "no heights"),
    ]);
}

#[test]
fn windows_1252_has_its_own_apostrophe_and_dash() {
    assert_eq!(read_with(b"H\xf6he\n1\x92250.5\n\x965\n", Options::default()).unwrap(), ["1250.5", "-5"]);
    assert_eq!(read_with(b"\xef\xbb\xbf1250.5 # H\xf6he\n5\n", Options::default()).unwrap(), ["1250.5", "5"]);
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn gzip_is_unpacked_within_the_limit() {
    let members = [gzip(filled("$1\n$2\n").as_bytes()), gzip(THREE[2].as_bytes())].concat();
    assert_eq!(read_with(&members, Options::default()).unwrap(), THREE);
    assert!(read_with(&members[..members.len() - 5], Options::default()).unwrap_err().contains("gzip"));
    // 257 members of 1 MiB each.
    let huge = gzip(&vec![b'\n'; 1 << 20]).repeat(257);
    assert_eq!(input::read(huge.chain(&members[..]), &Options::default()).unwrap_err().kind(), ErrorKind::Range);
}

/// A file as `numpy.save` writes it.
fn npy(description: &str, fortran: &str, shape: &str, items: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header =
        format!("{:117}\n", format!("{{'descr': '{description}', 'fortran_order': {fortran}, 'shape': {shape}, }}"));
    b"\x93NUMPY\x01\x00\x76\x00".iter().copied().chain(header.bytes()).chain(items).collect()
}

#[test]
fn npy_arrays_are_read_exactly() {
    let [a, b, c] = THREE.map(number);
    let doubles = |values: &[f64]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let text = THREE.map(|t| format!("{t:\0<17}")).concat();
    for file in [
        npy("<f8", "False", "(3,)", doubles(&[a, b, c])),
        npy(">f8", "False", "(1, 3)", [a, b, c].into_iter().flat_map(f64::to_be_bytes)),
        npy("<f8", "False", "(3, 2)", doubles(&[1.0, a, 2.0, b, 3.0, c])),
        npy("<f8", "True", "(3, 2)", doubles(&[1.0, 2.0, 3.0, a, b, c])),
        npy("<c16", "False", "(3,)", doubles(&[0.5, a, 0.5, b, 0.5, c])),
        npy("<U17", "False", "(3,)", text.chars().flat_map(|c| u32::from(c).to_le_bytes())),
        gzip(&npy("|S17", "False", "(3, 1)", text.bytes())),
    ] {
        assert_eq!(read_with(file, Options::default()).unwrap(), THREE);
    }
    let one =
        |description, bytes: &[u8]| read_with(npy(description, "False", "()", bytes.to_vec()), Options::default());
    assert_eq!(one("<i8", &(10i64.pow(18) + 1).to_le_bytes()).unwrap(), ["1000000000000000001"]);
    assert_eq!(one(">i2", &(-300i16).to_be_bytes()).unwrap(), ["-300"]);
    assert_eq!(one("<u8", &[255; 8]).unwrap(), [u64::MAX.to_string()]);
    assert_eq!(one("<f4", &0.1f32.to_le_bytes()).unwrap(), ["0.100000001490116119384765625"]);
    let pairs = npy("<f8", "False", "(2, 2)", doubles(&[a, b, c, a]));
    assert_eq!(read_with(&pairs, Options::default().column("2").base(height("1"))).unwrap(), ["98766.25", "1251.5"]);
    for (file, cause) in [
        (pairs, "--column"),
        (npy("<f8", "False", "(2,)", doubles(&[a, f64::NAN])), "index 1"),
        (npy("<c16", "False", "(1,)", doubles(&[0.25, a])), "real part"),
        (npy("<f8", "False", "(3,)", doubles(&[a, b])), "cut short"),
        (npy("<f8", "False", "(9999999999999999999, 9)", []), "cut short"),
        (npy("<f8", "False", "(0,)", []), "no heights"),
        (npy("<f8", "False", "(2, 2, 2)", doubles(&[a; 8])), "dimensions"),
        (npy("|O", "False", "(1,)", [0; 8]), "float64"),
    ] {
        let error = read_with(file, Options::default()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}
