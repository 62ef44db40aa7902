//! Heights from JSON: a list, or one value after another, of numbers, strings or objects.

use super::{Cell, Options};
use crate::error::quoted;
use crate::{Error, Result};
use serde_json::value::RawValue;
use std::collections::BTreeMap;

/// The text of each height. Numbers are taken as written, so none is rounded.
pub fn cells(text: &str, options: &Options) -> Result<Vec<Cell>> {
    let broken = |cause: serde_json::Error| Error::input(format!("the file looks like JSON, but is not: {cause}"));
    let key = options.column.as_deref().unwrap_or("t");
    let (mut cells, mut line, mut counted) = (Vec::new(), 1, 0);
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let value = value.map_err(broken)?.get();
        let list = value.starts_with('[').then(|| serde_json::from_str::<Vec<&RawValue>>(value));
        for mut item in
            list.transpose().map_err(broken)?.map_or(vec![value], |list| list.iter().map(|v| v.get()).collect())
        {
            let offset = item.as_ptr().addr() - text.as_ptr().addr();
            (line, counted) = (line + text[counted..offset].matches('\n').count(), offset);
            if item.starts_with('{') {
                let object: BTreeMap<String, &RawValue> = serde_json::from_str(item).map_err(broken)?;
                let found = object.get(key).or_else(|| object.get(&key.to_uppercase()));
                let missing = || format!("line {line} has no key {}; --column names another", quoted(key));
                item = found.ok_or_else(|| Error::input(missing()))?.get();
            }
            let text =
                if item.starts_with('"') { serde_json::from_str(item).map_err(broken)? } else { item.to_owned() };
            cells.push(Cell { line, text });
        }
    }
    Ok(cells)
}
