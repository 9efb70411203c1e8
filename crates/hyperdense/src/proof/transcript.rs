//! Writes down the steps of a proof, if it is wanted and as long as there is room.

use super::spool::Spool;
use super::steps::Writer;
use super::{Step, Steps};

/// The steps of a proof, as a solver writes them.
#[derive(Debug)]
pub(crate) struct Transcript {
    /// There is no writer if no proof is wanted, or once a step has been lost.
    writer: Option<Writer>,
}

impl Transcript {
    /// A transcript that keeps up to `most_in_all` bytes, of which `most_in_memory` need no file.
    pub(crate) fn new(is_wanted: bool, most_in_memory: u64, most_in_all: u64) -> Self {
        let writer = is_wanted.then(|| Writer::new(Spool::new(most_in_memory, most_in_all)));
        Self { writer }
    }

    /// Adds a step, which is only made if the transcript keeps steps.
    pub(crate) fn write(&mut self, step: impl FnOnce() -> Step) {
        let Some(writer) = &mut self.writer else {
            return;
        };
        if writer.push(&step()).is_none() {
            self.writer = None;
        }
    }

    /// All the steps so far, unless some were lost.
    pub(crate) fn steps(&mut self) -> Option<Steps> {
        let steps = self.writer.as_mut()?.steps().cloned();
        if steps.is_none() {
            self.writer = None;
        }
        steps
    }

    /// A copy that goes its own way. The storage of what it adds is freed with it.
    pub(crate) fn continued(&mut self) -> Self {
        let writer = self
            .writer
            .as_ref()
            .map(|writer| Writer::new(writer.spool.another()));
        let mut copy = Self { writer };
        copy.append(self);
        copy
    }

    /// An empty transcript for a later part of the same proof.
    pub(crate) fn part(&self) -> Self {
        let writer = self
            .writer
            .as_ref()
            .map(|writer| Writer::new(writer.spool.clone()));
        Self { writer }
    }

    /// Moves the steps out, and leaves a transcript that keeps none.
    pub(crate) fn take(&mut self) -> Self {
        Self {
            writer: self.writer.take(),
        }
    }

    /// Adds the steps of a later part. If that has lost any, the whole proof is lost.
    pub(crate) fn append(&mut self, later: &mut Self) {
        let Some(writer) = &mut self.writer else {
            return;
        };
        let is_kept = match later.steps() {
            Some(steps) => writer.append(&steps).is_some(),
            None => false,
        };
        if !is_kept {
            self.writer = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(count: u64, proof_in_memory: u64, largest_proof: u64) -> Transcript {
        let mut transcript = Transcript::new(true, proof_in_memory, largest_proof);
        for price in 0..count {
            transcript.write(|| Step::Close { price });
        }
        transcript
    }

    #[test]
    fn steps_come_back_from_disk_in_order() {
        let mut first = written(50_000, 70_000, u64::MAX);
        let mut copy = first.continued();
        let mut later = first.part();
        first.write(|| Step::Close { price: 7 });
        later.write(|| Step::Close { price: 50_001 });
        copy.write(|| Step::Close { price: 50_000 });
        copy.append(&mut later);
        let steps = copy.steps().unwrap();
        assert!(
            steps
                .iter()
                .map(Result::unwrap)
                .eq((0..50_002).map(|price| Step::Close { price }))
        );

        let mut reader = steps.iter();
        reader.nth(30_000);
        assert_eq!(
            reader.rest(),
            (30_001..50_002)
                .map(|price| Step::Close { price })
                .collect()
        );
    }

    #[test]
    fn a_proof_that_lost_a_part_is_not_given_out() {
        let mut whole = written(10, 0, 1000);
        assert!(whole.steps().is_some());
        whole.append(&mut written(1000, 0, 1000));
        assert!(whole.steps().is_none());
    }
}
