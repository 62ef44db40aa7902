//! Pictures drawn inside a host program, which has its own fonts and its own floating-point mode.

use super::*;
use hardyz_kernels::internal::as_host_with_mode;
use plotters::style::{FontStyle, IntoFont, register_font};

/// The file that a picture of Z makes.
fn picture(name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    hardyz::plot::z(&on_threads(1), "1e9+0.1", "1e9+3", &path).unwrap();
    std::fs::read(path).unwrap()
}

#[test]
fn the_hosts_own_sans_serif_font_survives() {
    // In the host's monospaced font these two are equally wide, and in ours they are far from it.
    let widths = || ["iiii", "WWWW"].map(|text| ("sans-serif", 40).into_font().box_size(text).unwrap().0);
    assert!(register_font("sans-serif", FontStyle::Normal, dejavu::sans_mono::regular()).is_ok());
    picture("z.svg");
    let [narrow, wide] = widths();
    assert!(narrow > 0 && narrow == wide, "{narrow} and {wide}");
}

#[test]
fn an_svg_names_fonts_that_a_browser_knows_and_embeds_none() {
    let svg = String::from_utf8(picture("z.svg")).unwrap();
    let families: Vec<_> = svg.split("font-family=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(families.len() > 10 && families.iter().all(|&family| family == "DejaVu Sans, sans-serif"));
    assert!(!svg.contains("@font-face"));
}

#[test]
fn a_picture_is_the_same_in_every_floating_point_mode() {
    let expected = picture("z.svg");
    for (rounding, flush_to_zero) in [(0, true), (1, false), (2, false), (3, true)] {
        let (drawn, mode_is_kept) = as_host_with_mode(rounding, flush_to_zero, || picture("z.svg"));
        assert!(drawn == expected && mode_is_kept, "rounding {rounding}");
    }
}

#[test]
fn the_fonts_notice_has_the_copyrights_that_the_font_itself_states() {
    let font = dejavu::sans::regular();
    for line in ["Copyright (c) 2003 by Bitstream, Inc.", "Copyright (c) 2006 by Tavmjong Bah."] {
        assert!(font.windows(line.len()).any(|bytes| bytes == line.as_bytes()));
        assert!(hardyz::plot::FONT_NOTICE.contains(line));
    }
}
