//! The `paper` commands. Each shows our figures with the published ones below them.

use crate::args::Paper;
use crate::output::row;
use crate::{App, Outcome};
use hardyz::paper::{
    self, Equation62, Table1Figures, Table1Row, TableA1Figures, TableA1Row, TableC2Figures, TableC2Row,
};
use hardyz::{Height, plot};
use std::path::Path;

pub fn run(app: &mut App, table: Paper) -> Outcome {
    match table {
        Paper::Table1 { height, plot } => table_1(app, height, plot.as_deref()),
        Paper::TableA1 { height } => table_a1(app, height),
        Paper::TableC2 => table_c2(app),
        Paper::Eq62 => equation_62(app),
    }
}

/// A line of ours under some labels, then the paper's line if it has one.
fn lines<T>(labels: Vec<String>, ours: T, published: Option<T>, cells: impl Fn(T) -> Vec<String>) -> Vec<Vec<String>> {
    let blanks = vec![String::new(); labels.len()];
    let line = |labels: Vec<String>, whose: &str, figures: T| [labels, vec![whose.into()], cells(figures)].concat();
    [line(labels, "ours", ours)].into_iter().chain(published.map(|figures| line(blanks, "paper", figures))).collect()
}

fn table_1(app: &mut App, height: Option<Height>, picture: Option<&Path>) -> Outcome {
    picture.map(hardyz::internal::is_png).transpose()?;
    let heights =
        height.map_or_else(|| (6..=12).map(|power| Height::from(10u64.pow(power))).collect(), |height| vec![height]);
    let mut rows = Vec::new();
    for height in heights {
        rows.extend(paper::table_1(&app.evaluator, height)?);
    }
    let index = |figures: Table1Figures| figures.max_index.map(|index| index.to_string());
    let cells = |row: &Table1Row| {
        let labels =
            vec![format!("{:e}", row.height.to_f64()), row.rounding.name().into(), row.above_bound.to_string()];
        lines(labels, row.ours, row.published, |figures| {
            let Table1Figures { mean_error, exponent, max_error, .. } = figures;
            let index = index(figures).unwrap_or("misprinted".into());
            vec![format!("{mean_error:.3e}"), format!("{exponent:.3}"), format!("{max_error:.3e}"), index]
        })
    };
    let fields = |row: &Table1Row| {
        row![
            height: row.height.to_string(),
            cut: row.rounding.name(),
            mean_error: row.ours.mean_error,
            exponent: row.ours.exponent,
            max_error: row.ours.max_error,
            max_index: index(row.ours),
            above_bound: row.above_bound,
            paper_mean_error: row.published.map(|figures| figures.mean_error),
            paper_exponent: row.published.map(|figures| figures.exponent),
            paper_max_error: row.published.map(|figures| figures.max_error),
            paper_max_index: row.published.and_then(index),
        ]
    };
    let headings = ["t", "cut", "above (64π/t)^¼", "", "mean error", "exponent", "max error", "at index"];
    let note = "The paper gives three digits of each mean. docs/paper.md says which differences are explained and which are open.";
    app.writer.table(&rows, &headings, cells, fields, note)?;
    app.flush()?;
    Ok(picture.map_or(Ok(()), |path| plot::table_1(&rows, path))?)
}

fn table_a1(app: &mut App, height: Option<Height>) -> Outcome {
    let rows = match height {
        Some(height) => vec![paper::table_a1_at(&app.evaluator, height)?],
        None => paper::table_a1(&app.evaluator)?,
    };
    let cells = |row: &TableA1Row| {
        let range = format!("{}-{}", row.alphas.start(), row.alphas.end());
        let labels = vec![row.t.to_string(), format!("{:.2}", row.a), range, row.first_term.name().into()];
        lines(
            labels,
            row.ours,
            row.published,
            |TableA1Figures { main_sum, bernoulli, half_term, integral, z, actual, .. }| {
                [main_sum, bernoulli, half_term, integral, z, actual].map(|figure| format!("{figure:+.5e}")).to_vec()
            },
        )
    };
    let fields = |row: &TableA1Row| {
        row![
            t: row.t.to_string(),
            a: row.a,
            first_alpha: row.alphas.start().to_string(),
            last_alpha: row.alphas.end().to_string(),
            first_term: row.first_term.name(),
            main_sum: row.ours.main_sum,
            bernoulli: row.ours.bernoulli,
            half_term: row.ours.half_term,
            integral: row.ours.integral,
            z: row.ours.z,
            actual: row.ours.actual,
            paper_main_sum: row.published.map(|figures| figures.main_sum),
            paper_bernoulli: row.published.map(|figures| figures.bernoulli),
            paper_half_term: row.published.map(|figures| figures.half_term),
            paper_integral: row.published.map(|figures| figures.integral),
            paper_z: row.published.map(|figures| figures.z),
            paper_actual: row.published.map(|figures| figures.actual),
        ]
    };
    let headings = ["t", "a", "α", "first term", "", "main sum", "Bernoulli", "f/2", "I", "estimate of Z", "true Z"];
    let note = "The paper's true Z(388858886.002) is a misprint. docs/paper.md lists the other differences.";
    Ok(app.writer.table(&rows, &headings, cells, fields, if height.is_some() { "" } else { note })?)
}

fn table_c2(app: &mut App) -> Outcome {
    let complex = |[re, im]: [f64; 2]| format!("{re:+.6e} {im:+.6e}i");
    let cells = |row: &TableC2Row| {
        lines(vec![row.t.to_string()], row.ours, Some(row.published), |figures: TableC2Figures| {
            vec![complex(figures.integral), complex(figures.expansion), format!("{:.2e}", figures.relative_error)]
        })
    };
    let fields = |row: &TableC2Row| {
        row![
            t: row.t.to_string(),
            integral: row.ours.integral,
            expansion: row.ours.expansion,
            relative_error: row.ours.relative_error,
            paper_integral: row.published.integral,
            paper_expansion: row.published.expansion,
            paper_relative_error: row.published.relative_error,
        ]
    };
    let note =
        "The paper's imaginary part of (C11) at t = 10 is a misprint. docs/paper.md lists the other differences.";
    Ok(app.writer.table(
        &paper::table_c2(),
        &["t", "", "by quadrature", "by (C11)", "relative error"],
        cells,
        fields,
        note,
    )?)
}

fn equation_62(app: &mut App) -> Outcome {
    let count = |sides: &Equation62| sides.indices.end() - sides.indices.start() + 1;
    let cells = |sides: &Equation62| {
        let labels = vec![
            sides.alpha.to_string(),
            format!("{}-{}", sides.indices.start(), sides.indices.end()),
            count(sides).to_string(),
        ];
        let published = (3, sides.published_alpha_term, sides.published_rs_sum);
        lines(labels, (8, sides.alpha_term, sides.rs_sum), Some(published), |(places, term, sum): (usize, f64, f64)| {
            vec![format!("{term:.places$e}"), format!("{sum:.places$e}")]
        })
    };
    let fields = |sides: &Equation62| {
        row![
            alpha: sides.alpha.to_string(),
            first_n: sides.indices.start().to_string(),
            last_n: sides.indices.end().to_string(),
            rs_terms: count(sides),
            alpha_term: sides.alpha_term,
            rs_sum: sides.rs_sum,
            paper_alpha_term: sides.published_alpha_term,
            paper_rs_sum: sides.published_rs_sum,
        ]
    };
    let (sides, note) =
        (paper::equation_62(&app.evaluator)?, "At t = 1e24. The paper counts 655,360 terms, leaving out one end.");
    Ok(app.writer.table(&[sides], &["α", "n", "RS terms", "", "α term", "RS sum"], cells, fields, note)?)
}
