//! One round of work on several threads.
//!
//! During a round each worker reads what is shared and changes only its own state. What they found is merged afterwards, in
//! the order of the workers. So the outcome never depends on how the threads were scheduled.

use std::panic::resume_unwind;

use super::Meter;

/// Runs `work` for each worker on a thread of its own, and then hands what each found to `merge`.
///
/// Each worker counts on a copy of the meter, and the busiest of them counts for the round.
pub(crate) fn side_by_side<Worker: Send, Shared: Sync, Found: Send>(
    workers: &mut [Worker],
    shared: &mut Shared,
    meter: &mut Meter,
    work: impl Fn(&mut Worker, &Shared, &mut Meter) -> Found + Sync,
    mut merge: impl FnMut(&mut Shared, Found),
) {
    let Some((first, others)) = workers.split_first_mut() else {
        return;
    };
    let run = |worker: &mut Worker| {
        let mut own_meter = meter.clone();
        let found = work(worker, shared, &mut own_meter);
        (found, own_meter)
    };
    let results = std::thread::scope(|scope| {
        let mut threads = Vec::new();
        for worker in others {
            threads.push(scope.spawn(|| run(worker)));
        }
        // The first worker runs on the calling thread, so that a single one starts no thread.
        let mut results = vec![run(first)];
        for thread in threads {
            results.push(thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    for (found, own_meter) in results {
        merge(shared, found);
        meter.absorb(&own_meter);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_are_merged_in_order_and_the_busiest_worker_counts() {
        let mut merged = vec![1];
        let mut meter = Meter::unlimited();
        let work = |worker: &mut usize, shared: &Vec<usize>, meter: &mut Meter| {
            meter.spend(*worker);
            *worker + shared.len()
        };
        side_by_side(&mut [30, 50, 40], &mut merged, &mut meter, work, Vec::push);
        assert_eq!(merged, [1, 31, 51, 41]);
        assert_eq!(meter.work(), 50);
    }
}
