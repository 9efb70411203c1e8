//! The examples at the end of each subcommand's help.

use hyperdense_app::{Subcommand, Task};

pub(super) fn of(subcommand: Subcommand) -> String {
    let examples: &[&str] = match subcommand.task {
        _ if subcommand.is_layers => &["layers friendships.txt --format graph --csv"],
        Task::Densest => &[
            "densest orders.csv -k 500 --edge order --vertex product",
            "densest recipes.csv -k 25 --costs prices.csv --have salt,pepper --explain",
            "densest friendships.txt -k 12 --include ada --connected --hops 2",
        ],
        Task::MinUnion => &["min-union syscalls.csv -p 80% --edge program --vertex syscall"],
        Task::MinExpansion => &["min-expansion friendships.txt --format graph"],
        Task::Frontier => &["frontier orders.csv --max-k 2000 --report frontier.html"],
        Task::Order => &["order phrases.csv --edge 1 --have known-words.txt --csv"],
        Task::Evaluate => &[
            "evaluate orders.csv stocked.txt --explain",
            "evaluate syscalls.csv roadmap.txt --in-order",
        ],
        Task::Verify => &[
            "densest orders.csv -k 500 --certificate proof.json",
            "verify orders.csv proof.json",
        ],
        Task::Info => &["info export.xlsx --sheet Orders"],
        Task::Convert => &[
            "convert orders.csv --to hmetis -o orders.hgr",
            "convert orders.csv --to lp -k 500 -o orders.lp",
        ],
    };
    let heading = if examples.len() == 1 {
        "Example:"
    } else {
        "Examples:"
    };
    let mut text = heading.to_owned();
    for example in examples {
        text += &format!("\n  hyperdense {example}");
    }
    text
}
