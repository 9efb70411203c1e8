//! Writes down the steps of a proof, if it is wanted and as long as there is room.

use super::spool::Spool;
use super::steps::Writer;
use super::{Step, Steps};

/// It holds nothing if no proof is wanted, or once a step has been lost.
#[derive(Debug)]
pub(crate) struct Transcript(Option<Writer>);

impl Transcript {
    /// A transcript that keeps up to `most_in_all` bytes, of which `most_in_memory` need no file.
    pub(crate) fn new(is_wanted: bool, most_in_memory: u64, most_in_all: u64) -> Self {
        Self(is_wanted.then(|| Writer::new(Spool::new(most_in_memory, most_in_all))))
    }

    pub(crate) fn write(&mut self, step: impl FnOnce() -> Step) {
        self.0.take_if(|writer| writer.push(&step()).is_none());
    }

    /// All the steps so far, unless some were lost.
    pub(crate) fn steps(&mut self) -> Option<Steps> {
        self.0.take_if(|writer| writer.steps().is_none());
        self.0.as_mut()?.steps().cloned()
    }

    /// A copy that goes its own way. The storage of what it adds is freed with it.
    pub(crate) fn continued(&mut self) -> Self {
        let mut copy = Self(
            self.0
                .as_ref()
                .map(|writer| Writer::new(writer.spool.another())),
        );
        copy.append(self);
        copy
    }

    /// An empty transcript for a later part of the same proof.
    pub(crate) fn part(&self) -> Self {
        Self(
            self.0
                .as_ref()
                .map(|writer| Writer::new(writer.spool.clone())),
        )
    }

    /// Moves the steps out, and leaves a transcript that keeps none.
    pub(crate) fn take(&mut self) -> Self {
        Self(self.0.take())
    }

    pub(crate) fn append(&mut self, later: &mut Self) {
        self.0.take_if(|writer| {
            later
                .steps()
                .and_then(|steps| writer.append(&steps))
                .is_none()
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(count: u64, proof_in_memory: u64, largest_proof: u64) -> Transcript {
        let mut transcript = Transcript::new(true, proof_in_memory, largest_proof);
        (0..count).for_each(|price| transcript.write(|| Step::Close { price }));
        transcript
    }

    #[test]
    fn steps_come_back_from_disk_in_order() {
        let mut first = written(50_000, 70_000, u64::MAX);
        let (mut copy, mut later) = (first.continued(), first.part());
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
