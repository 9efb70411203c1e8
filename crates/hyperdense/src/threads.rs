//! Work on several threads, with results in a fixed order.

/// Runs each worker on a thread of its own, the first on the calling thread. Results keep their order.
pub(crate) fn side_by_side<W: Send, R: Send>(
    workers: &mut [W],
    run: impl Fn(&mut W) -> R + Sync,
) -> Vec<R> {
    let Some((first, others)) = workers.split_first_mut() else {
        return Vec::new();
    };
    std::thread::scope(|scope| {
        let others: Vec<_> = others
            .iter_mut()
            .map(|worker| scope.spawn(|| run(worker)))
            .collect();
        let first = run(first);
        let joined = others.into_iter().map(|other| {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        std::iter::once(first).chain(joined).collect()
    })
}
