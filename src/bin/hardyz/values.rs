//! The commands that take heights, and `gram` and `merge`.

use crate::args::{Heights, ZArgs};
use crate::output::{Format, Row, row};
use crate::terminal::say;
use crate::{App, Outcome, bad_input};
use hardyz::internal::LEAST_SHARED;
use hardyz::{Error, Height, Method, Part, Share, Value, Zeta, input};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Rows are printed in runs of this many, which bounds the text in memory.
const RUN: usize = 4096;
/// Values that are computed one by one are printed together until they have taken this long.
const PATIENCE: Duration = Duration::from_millis(20);

fn open(path: &Path) -> hardyz::Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|cause| bad_input(format!("cannot read {}: {cause}", path.display())))?))
}

impl Heights {
    fn list(&self) -> hardyz::Result<Box<dyn Iterator<Item = Height>>> {
        if let (Some(from), Some(step), Some(count)) = (self.from, self.step, self.count) {
            return Ok(Box::new(from.grid(step, count)?));
        }
        let Some(path) = &self.input else { return Ok(Box::new(self.t.clone().into_iter())) };
        let options = input::Options::named(self.column.as_deref(), self.comma.as_deref())?;
        let file = input::read(open(path)?, &options).map_err(|error| error.in_file(path))?;
        file.notes.iter().for_each(|note| say(format_args!("{}: {note}", path.display())));
        Ok(Box::new(file.heights.into_iter()))
    }

    /// A result as text. One height that was typed needs no label.
    fn labelled(&self, t: Height, result: impl std::fmt::Display) -> String {
        if self.t.len() == 1 { result.to_string() } else { format!("{t}\t{result}") }
    }
}

fn z_row(t: Height, value: Value, seconds: f64) -> Row {
    row![
        t: t.to_string(),
        z: value.z,
        error: value.error,
        method: value.algorithm.name(),
        backend: value.backend.name(),
        seconds: seconds,
    ]
}

/// Prints Z at each height as it comes. `fields` gets each one's share of its batch's time.
fn stream(
    app: &mut App,
    heights: impl Iterator<Item = Height>,
    text: impl Fn(u64, Height, Value) -> String,
    fields: impl Fn(u64, Height, Value, f64) -> Row,
) -> Outcome {
    let (evaluator, mut start, mut done) = (app.evaluator.clone(), Instant::now(), 0);
    for batch in evaluator.z_batches(heights) {
        let batch = batch?;
        let seconds = start.elapsed().as_secs_f64() / batch.len() as f64;
        for run in batch.chunks(RUN) {
            let items = (done..).zip(run);
            app.writer.rows(
                items,
                |(i, &(t, value))| text(i, t, value),
                |(i, &(t, value))| fields(i, t, value, seconds),
            )?;
            done += run.len() as u64;
            app.flush()?;
        }
        start = Instant::now();
    }
    Ok(())
}

/// One value, or a part of it, with or without a checkpoint.
fn long_run(app: &mut App, arguments: &ZArgs) -> Outcome {
    let heights: Vec<_> = arguments.heights.list()?.take(2).collect();
    let [t] = heights[..] else { return Err(bad_input("--checkpoint and --part take one height").into()) };
    let share = arguments.part.unwrap_or(Share::WHOLE);
    let part = match &arguments.checkpoint {
        Some(path) => {
            app.terminal.catch_signals()?;
            app.evaluator.z_resumable(t, share, path)?
        }
        None => app.evaluator.z_part(t, share)?,
    };
    if arguments.part.is_some() {
        return Ok(app.terminal.print(format!("{part}\n").as_bytes())?);
    }
    merged(app, &[part])
}

pub fn z(app: &mut App, arguments: &ZArgs) -> Outcome {
    let heights = &arguments.heights;
    if arguments.checkpoint.is_some() || arguments.part.is_some() {
        return long_run(app, arguments);
    }
    if arguments.method.method == Method::Paper && app.common.format == Format::Text {
        say("the published hybrid errs by about t^(-1/4), so few digits are right; --format json has them all");
    }
    // A few typed heights share no work, so each can have its own time.
    if !arguments.check && !(1..LEAST_SHARED).contains(&heights.t.len()) {
        let fields = |_, t, value, seconds| z_row(t, value, seconds);
        return stream(app, heights.list()?, |_, t, value| heights.labelled(t, value), fields);
    }
    one_by_one(app, heights, arguments.check)
}

/// Prints Z at each height with its own time, and if asked with a second value that checks it.
fn one_by_one(app: &mut App, heights: &Heights, check: bool) -> Outcome {
    let mut list = heights.list()?.peekable();
    while list.peek().is_some() {
        let (mut results, begun) = (Vec::new(), Instant::now());
        let failure = loop {
            let Some(t) = list.next_if(|_| begun.elapsed() < PATIENCE) else { break Ok(()) };
            let start = Instant::now();
            let result = match check {
                true => app.evaluator.z_checked(t).map(|(value, check)| (value, Some(check.z))),
                false => app.evaluator.z(t).map(|value| (value, None)),
            };
            match result {
                Ok((value, check)) => results.push((t, value, check, start.elapsed().as_secs_f64())),
                Err(error) => break Err(error),
            }
        };
        let fields = |&(t, value, check, seconds): &(_, _, Option<f64>, _)| {
            [z_row(t, value, seconds), check.map_or(Vec::new(), |check| row![check: check])].concat()
        };
        app.writer.rows(&results, |&(t, value, ..)| heights.labelled(t, value), fields)?;
        app.flush()?;
        for difference in results.iter().filter_map(|&(_, value, check, _)| Some((value.z - check?).abs())) {
            say(format_args!("a second set of arcs agrees, to {difference:.1e}"));
        }
        failure?;
    }
    Ok(())
}

pub fn zeta(app: &mut App, heights: &Heights) -> Outcome {
    let zeta = |t: Height, value: Value| Zeta::new(value, t.theta());
    let fields = |_, t: Height, value: Value, _| {
        let zeta = zeta(t, value);
        row![t: t.to_string(), re: zeta.re, im: zeta.im, error: zeta.error]
    };
    stream(app, heights.list()?, |_, t, value| heights.labelled(t, zeta(t, value)), fields)
}

pub fn gram(app: &mut App, first: i128, count: u64) -> Outcome {
    let index = |i: u64| (first + i128::from(i)).to_string();
    let fields =
        |i, t: Height, value: Value, _| row![index: index(i), t: t.to_string(), z: value.z, error: value.error];
    stream(app, hardyz::gram_points(first, count)?, |i, t, value| format!("{}\t{t}\t{value}", index(i)), fields)
}

pub fn theta(app: &mut App, heights: &Heights) -> Outcome {
    let fields = |t: Height| {
        let theta = t.theta();
        row![t: t.to_string(), theta: theta.to_decimal(), reduced: theta.reduced(), error: theta.error()]
    };
    let mut list = heights.list()?.peekable();
    while list.peek().is_some() {
        app.writer.rows(list.by_ref().take(RUN), |t| heights.labelled(t, t.theta()), fields)?;
        app.flush()?;
    }
    Ok(())
}

pub fn count(app: &mut App, heights: &Heights) -> Outcome {
    for t in heights.list()? {
        let count = app.evaluator.count(t)?;
        app.writer.rows(
            [()],
            |()| heights.labelled(t, count),
            |()| row![t: t.to_string(), count: count.to_string()],
        )?;
        app.flush()?;
    }
    Ok(())
}

fn merged(app: &mut App, parts: &[Part]) -> Outcome {
    let (value, seconds) = (hardyz::merge(parts)?, parts.iter().map(Part::seconds).sum());
    Ok(app.writer.rows([()], |()| value.to_string(), |()| z_row(parts[0].t(), value, seconds))?)
}

pub fn merge(app: &mut App, files: &[PathBuf]) -> Outcome {
    let mut parts = Vec::new();
    for path in files {
        for line in BufReader::new(open(path)?.take(1 << 30)).lines() {
            let line = line.map_err(|cause| bad_input(format!("cannot read {}: {cause}", path.display())))?;
            let line = line.trim_start_matches('\u{feff}').trim();
            if !line.is_empty() {
                parts.push(line.parse().map_err(|error: Error| error.in_file(path))?);
            }
        }
    }
    merged(app, &parts)
}
