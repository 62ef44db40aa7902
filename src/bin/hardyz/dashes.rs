//! Values that start with a dash, such as the height `-10^3` or the file `-1.svg`.
//!
//! clap would take them for flags. So the arguments are rearranged into forms that it cannot mistake,
//! and no value's text is changed.

use clap::Command;
use std::ffi::{OsStr, OsString};

/// Whether an argument is a long option, `--`, or one of our two short flags.
fn is_flag(argument: &OsStr) -> bool {
    matches!(argument.as_encoded_bytes(), [b'-', b'-', ..] | b"-h" | b"-V")
}

/// Whether clap would take an argument for a flag, though it is none of ours.
fn is_dashed_value(argument: &OsStr) -> bool {
    matches!(argument.as_encoded_bytes(), [b'-', _, ..]) && !is_flag(argument)
}

/// Whether a dashed value starts like a negative number. Anything else may be a mistyped flag.
fn is_negative(argument: &OsStr) -> bool {
    let rest = &argument.as_encoded_bytes()[1..];
    let is_named = ["inf", "infinity", "nan"].iter().any(|name| rest.eq_ignore_ascii_case(name.as_bytes()));
    matches!(rest, [b'0'..=b'9' | b'.', ..]) || is_named
}

/// Whether an argument is an option of one of these commands, whose value is the next argument.
fn takes_value(commands: &[&Command], argument: &OsStr) -> bool {
    let Some(name) = argument.to_str().and_then(|text| text.strip_prefix("--")) else { return false };
    let mut options = commands.iter().flat_map(|command| command.get_arguments());
    options.any(|option| option.get_long() == Some(name) && option.get_action().takes_values())
}

/// The same arguments, with each option joined to its value by `=`, and with the positional
/// arguments moved behind `--`. `root` is called only if there is a dashed value.
pub fn protected(arguments: Vec<OsString>, root: impl FnOnce() -> Command) -> Vec<OsString> {
    if !arguments.iter().any(|argument| is_dashed_value(argument)) {
        return arguments;
    }
    let (root, mut arguments) = (root(), arguments.into_iter().peekable());
    let mut commands = vec![&root];
    let (mut front, mut positional) = (Vec::from_iter(arguments.next()), Vec::new());
    while let Some(mut argument) = arguments.next() {
        let subcommand = commands[commands.len() - 1].find_subcommand(&argument);
        if argument == "--" {
            positional.extend(arguments.by_ref());
        } else if takes_value(&commands, &argument) {
            if let Some(value) = arguments.next_if(|next| !is_flag(next)) {
                argument.push("=");
                argument.push(value);
            }
            front.push(argument);
        } else if let Some(subcommand) = subcommand {
            commands.push(subcommand);
            front.push(argument);
        } else if is_flag(&argument) || is_dashed_value(&argument) && !is_negative(&argument) {
            front.push(argument);
        } else {
            positional.push(argument);
        }
    }
    if !positional.is_empty() {
        front.push("--".into());
    }
    front.extend(positional);
    front
}
