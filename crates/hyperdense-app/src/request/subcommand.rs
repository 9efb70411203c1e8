//! What the front ends offer: a subcommand or a function for each task, and one more for `layers`.

use super::task::LAYERS;
use super::{OPTIONS, Request, Spec, Task};

/// A subcommand of the command, or a function of the Python package.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subcommand {
    /// Its name, such as `min-union`.
    pub name: &'static str,
    /// What it does, in one line.
    pub about: &'static str,
    /// The task that it asks for.
    pub task: Task,
    /// Whether it is `layers`, which is `min-expansion` with the option of that name.
    pub is_layers: bool,
}

impl Subcommand {
    /// All of them, in the order of the help.
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for &task in Task::ALL {
            all.push(Self {
                name: task.name(),
                about: task.about(),
                task,
                is_layers: false,
            });
            if task == Task::MinExpansion {
                let about = "The densest group, then the densest of the rest, and so on";
                all.push(Self {
                    name: LAYERS,
                    about,
                    task,
                    is_layers: true,
                });
            }
        }
        all
    }

    /// The one of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all()
            .into_iter()
            .find(|subcommand| subcommand.name == name)
    }

    /// The options that it takes.
    pub fn options(self) -> impl Iterator<Item = &'static Spec> {
        let own_switch = OPTIONS
            .iter()
            .find(|option| self.is_layers && option.name == LAYERS);
        let unsuited = own_switch.map_or(&[][..], |option| option.conflicts);
        OPTIONS.iter().filter(move |option| {
            option.tasks.contains(&self.task)
                && option.name != LAYERS
                && !unsuited.contains(&option.name)
        })
    }

    /// Its request, with no option set.
    pub fn request(self) -> Request {
        Request {
            layers: self.is_layers,
            ..Request::new(self.task)
        }
    }
}
