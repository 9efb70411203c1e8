//! Large tasks on the current thread pool.
//!
//! Rayon is compiled anew for each closure that it is given, and every format brings its own closures. Here it sees
//! only trait objects, so it is compiled once. A task is a block of rows or a column, beside which a dynamic call and a
//! lock cost nothing.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

/// What `task` makes of each input, in their order.
pub(crate) fn map<In: Send, Out: Send>(
    inputs: impl IntoIterator<Item = In>,
    task: impl Fn(In) -> Out + Sync,
) -> Vec<Out> {
    let inputs: Vec<Mutex<Option<In>>> = inputs
        .into_iter()
        .map(|input| Mutex::new(Some(input)))
        .collect();
    let outputs: Vec<Mutex<Option<Out>>> = inputs.iter().map(|_| Mutex::new(None)).collect();
    for_each(inputs.len(), &|number| {
        let input = lock(&inputs[number]).take();
        *lock(&outputs[number]) = input.map(&task);
    });
    outputs
        .iter()
        .filter_map(|output| lock(output).take())
        .collect()
}

/// Runs both, at the same time if a thread is free.
pub(crate) fn join(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}

fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

/// A task that panics ends the whole call, so nobody reads what it has left.
fn lock<Value>(slot: &Mutex<Value>) -> MutexGuard<'_, Value> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}
