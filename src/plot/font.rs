//! The font of our pictures, which is compiled in so that they need none from the system.

use crate::{Error, ErrorKind, Result};
use plotters::style::{FontStyle, register_font};

/// The name that plotters knows the font by. Its table of fonts belongs to the whole process, so a
/// usual name such as "sans-serif" would replace a font that the host program has registered.
pub const NAME: &str = "hardyz-private-font";
/// What an SVG asks its viewer for. An SVG holds no font, and no viewer knows [`NAME`].
const FAMILIES: &str = "DejaVu Sans, sans-serif";

/// The copyright and permission notice of DejaVu Sans. The `plot` feature compiles that font into
/// a program, and its licence asks that this notice go with every copy.
pub const FONT_NOTICE: &str = include_str!("../../LICENSE-DEJAVU");

/// Makes the font available as [`NAME`]. Doing so again does no harm.
pub fn register() -> Result<()> {
    register_font(NAME, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| Error::new(ErrorKind::System, "cannot draw the picture: its font is damaged"))
}

/// An SVG from plotters, with font names that a viewer knows. Labels are not touched, since their
/// quotes are escaped.
pub fn with_public_names(svg: &str) -> String {
    svg.replace(&format!("font-family=\"{NAME}\""), &format!("font-family=\"{FAMILIES}\""))
}
