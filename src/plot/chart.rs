//! One plain kind of chart, drawn to SVG or PNG.

use crate::{Error, ErrorKind, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use std::ops::Range;
use std::path::Path;

const SIZE: (u32, u32) = (1100, 560);
const FONT: &str = "sans-serif";
/// Okabe and Ito's colours, which most readers can tell apart.
pub const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(60, 60, 60),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Line,
    Dots(i32),
    Rings,
}

pub struct Series {
    pub name: String,
    pub mark: Mark,
    pub colour: RGBColor,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(
        name: impl Into<String>,
        mark: Mark,
        colour: usize,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.into(), mark, colour: COLOURS[colour % COLOURS.len()], points: points.into_iter().collect() }
    }
}

pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub x: Range<f64>,
    pub series: Vec<Series>,
}

/// Whether a picture at this path is a PNG.
///
/// # Errors
/// Unless the name ends in `.svg` or `.png`, in a folder that exists.
pub fn is_png(path: &Path) -> Result<bool> {
    if path.parent().is_some_and(|folder| folder != Path::new("") && !folder.is_dir()) {
        return Err(Error::input(format!("the folder of {} does not exist", path.display())));
    }
    match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
        Some("png") => Ok(true),
        Some("svg") => Ok(false),
        _ => Err(Error::input(format!("a picture's name must end in .svg or .png, unlike {}", path.display()))),
    }
}

/// A tick's label, with the places that tell ticks on this range apart.
fn tick(value: f64, range: &Range<f64>) -> String {
    let places = (2.0 - (range.end - range.start).log10().floor()).max(0.0) as usize;
    let text = format!("{value:.places$}");
    let text = if places > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0".into() } else { text.replace('-', "−") }
}

impl Chart {
    fn draw<B: DrawingBackend>(
        &self,
        area: &DrawingArea<B, Shift>,
    ) -> std::result::Result<(), DrawingAreaErrorKind<B::ErrorType>> {
        let values = || self.series.iter().flat_map(|series| &series.points).map(|point| point.1);
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        let margin = (0.06 * (high - low)).max(1e-12);
        let y = low - margin..high + margin;
        area.fill(&WHITE)?;
        // The legend has a strip of its own, where it hides nothing.
        let (area, legend) = area.split_vertically(SIZE.1 - 56);
        let mut chart = ChartBuilder::on(&area)
            .caption(&self.title, (FONT, 22))
            .margin(14)
            .margin_right(44)
            .x_label_area_size(52)
            .y_label_area_size(76)
            .build_cartesian_2d(self.x.clone(), y.clone())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 16))
            .x_desc(&self.x_label)
            .y_desc(&self.y_label)
            .x_label_formatter(&|&value| tick(value, &self.x))
            .y_label_formatter(&|&value| tick(value, &y))
            .draw()?;
        let mut corner = (90, 12);
        for Series { name, mark, colour, points } in &self.series {
            let width = 56 + 8 * name.chars().count() as i32;
            if corner.0 + width > SIZE.0 as i32 {
                corner = (90, corner.1 + 24);
            }
            let (radius, style) =
                if let Mark::Dots(radius) = mark { (*radius, colour.filled()) } else { (5, colour.stroke_width(2)) };
            if *mark == Mark::Line {
                let thickness = if points.len() > 3000 { 1 } else { 2 };
                chart.draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(thickness)))?;
                legend.draw(&PathElement::new([corner, (corner.0 + 20, corner.1)], style))?;
            } else {
                chart.draw_series(points.iter().map(|&point| Circle::new(point, radius, style)))?;
                legend.draw(&Circle::new((corner.0 + 10, corner.1), radius.max(3), style))?;
            }
            legend.draw(&Text::new(name.as_str(), (corner.0 + 27, corner.1 - 7), (FONT, 16)))?;
            corner.0 += width;
        }
        area.present()
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let failed =
            |cause: &dyn std::fmt::Display| Error::new(ErrorKind::System, format!("cannot draw the picture: {cause}"));
        plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
            .map_err(|_| failed(&"no font"))?;
        let bytes = if is_png(path)? {
            let (mut pixels, mut bytes) = (vec![0; 3 * (SIZE.0 * SIZE.1) as usize], Vec::new());
            self.draw(&BitMapBackend::with_buffer(&mut pixels, SIZE).into_drawing_area())
                .map_err(|cause| failed(&cause))?;
            let mut encoder = png::Encoder::new(&mut bytes, SIZE.0, SIZE.1);
            encoder.set_color(png::ColorType::Rgb);
            encoder
                .write_header()
                .and_then(|mut writer| writer.write_image_data(&pixels))
                .map_err(|cause| failed(&cause))?;
            bytes
        } else {
            let mut text = String::new();
            self.draw(&SVGBackend::with_string(&mut text, SIZE).into_drawing_area()).map_err(|cause| failed(&cause))?;
            text.into_bytes()
        };
        std::fs::write(path, bytes).map_err(|cause| Error::cannot_write(path, cause))
    }
}
