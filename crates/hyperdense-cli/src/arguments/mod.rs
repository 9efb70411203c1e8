//! The command line. The flags of every question come from the application's table of options.

mod examples;
mod generate;

use std::ffi::OsString;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueHint, value_parser};
use clap_complete::Shell;
use hyperdense_app::{Failure, Kind, OPTIONS, Request, Spec, Subcommand, Task, Value};

pub(crate) use generate::{Generate, RandomInput, UniformFlags};

const ABOUT: &str = "Which k items complete the most sets? Which fewest items complete p sets?";
const DETAILS: &str = "An item is a vertex and a set is a hyperedge, which counts only when all of its vertices are \
    chosen. Every answer comes with a bound that says how far from the best it can be.";

/// What the command line asks for.
pub(crate) enum Invocation {
    Ask(Box<Request>),
    Generate(Generate),
    Complete(Shell),
}

/// The whole command line, or with `only` just the flags of that subcommand, which shortens every start.
pub(crate) fn command(only: Option<&OsString>) -> Command {
    let command_of = |subcommand: Subcommand| {
        let is_needed = only.is_none_or(|name| name == subcommand.name || name == "help");
        let command = Command::new(subcommand.name)
            .about(subcommand.about)
            .after_help(examples::of(subcommand));
        if is_needed {
            command.args(
                subcommand
                    .options()
                    .map(|option| argument(option, subcommand.task)),
            )
        } else {
            command
        }
    };
    let generate = Generate::augment_args(Command::new("generate"))
        .about("Make a random input")
        .after_help(
            "Example:\n  hyperdense generate orders --orders 100000 --items 5000 -o orders.txt",
        );
    let completions = Command::new("completions")
        .about("Print a script that completes this command in a shell")
        .after_help("Example:\n  source <(hyperdense completions bash)")
        .arg(
            Arg::new("SHELL")
                .help("The shell")
                .required(true)
                .value_parser(value_parser!(Shell)),
        );
    Command::new("hyperdense")
        .bin_name("hyperdense")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(110)
        .about(ABOUT)
        .long_about(format!("{ABOUT}\n\n{DETAILS}"))
        .after_help(
            "Example:\n  hyperdense densest orders.csv -k 500 --edge order --vertex product",
        )
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(Subcommand::all().into_iter().map(command_of))
        .subcommands([
            generate
                .subcommand_required(true)
                .arg_required_else_help(true),
            completions,
        ])
}

fn argument(option: &'static Spec, task: Task) -> Arg {
    let argument = Arg::new(option.name)
        .help(option.help)
        .hide(option.is_refused_by(task))
        .required(option.needed_by.contains(&task));
    let argument = if option.is_positional {
        // More files may come before a selection or a result, so clap hands those over together.
        let most = if option.is_repeated && has_last(task) {
            1
        } else {
            usize::MAX
        };
        argument.num_args(1..=most)
    } else {
        argument
            .long(option.name.replace('_', "-"))
            .short(option.short)
            .help_heading(option.heading)
    };
    let takes = |argument: Arg| {
        // Before a selection or a result, clap sees only the first file as one. It gathers the other files with that last
        // argument, and `invocation` parts them again.
        let has_files_before_last = option.is_positional && has_last(task);
        let gathers = if has_files_before_last {
            !option.is_repeated
        } else {
            option.is_repeated
        };
        let action = if gathers {
            ArgAction::Append
        } else {
            ArgAction::Set
        };
        argument
            .action(action)
            .value_name(option.placeholder)
            .value_parser(Unparsed(option.kind))
    };
    match option.kind {
        Kind::Switch => argument.action(ArgAction::SetTrue),
        // A negative number gets the option's own message, and is not taken for a flag.
        Kind::Number => takes(argument)
            .allow_negative_numbers(true)
            .allow_hyphen_values(option.name == "target"),
        Kind::Optional(default) => takes(argument)
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value(default),
        Kind::File | Kind::List | Kind::Output => takes(argument).value_hint(ValueHint::FilePath),
        _ => takes(argument),
    }
}

/// Whether the task's last argument is not a file of its input.
fn has_last(task: Task) -> bool {
    matches!(task, Task::Evaluate | Task::Verify)
}

/// Leaves a value to the application, and only tells the help and the shell of its choices.
#[derive(Clone, Copy)]
struct Unparsed(Kind);

impl TypedValueParser for Unparsed {
    type Value = OsString;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<OsString, clap::Error> {
        Ok(value.into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let Kind::Choice(names) = self.0 else {
            return None;
        };
        Some(Box::new(names().into_iter().map(PossibleValue::new)))
    }
}

/// What a command line that [`command`] has accepted asks for.
pub(crate) fn invocation(matches: &ArgMatches) -> Result<Invocation, Failure> {
    let (name, matches) = matches
        .subcommand()
        .ok_or_else(|| Failure::usage("a subcommand is missing"))?;
    let Some(subcommand) = Subcommand::named(name) else {
        if let Ok(Some(&shell)) = matches.try_get_one("SHELL") {
            return Ok(Invocation::Complete(shell));
        }
        return Generate::from_arg_matches(matches)
            .map(Invocation::Generate)
            .map_err(|error| std::io::Error::other(error.to_string()).into());
    };
    let mut request = subcommand.request();
    // The table of options begins with the input files.
    let file_option = &OPTIONS[0];
    for option in subcommand.options() {
        if !matches!(option.kind, Kind::Switch) {
            let values: Vec<&OsString> = matches
                .get_many(option.name)
                .into_iter()
                .flatten()
                .collect();
            for (position, &value) in (1..).zip(&values) {
                let is_file = option.is_positional && position < values.len();
                request.set(
                    if is_file { file_option } else { option },
                    Value::Text(value.clone()),
                )?;
            }
        } else if matches.get_flag(option.name) {
            request.set(option, Value::Switch(true))?;
        }
    }
    Ok(Invocation::Ask(Box::new(request)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_are_consistent() {
        super::command(None).debug_assert();
    }
}
