//! Counts work and watches the limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::terms::{Parameters, Settings, Status, StopReason};

/// How much work passes between two looks at the clock: some tens of microseconds.
const WORK_PER_CHECK: u64 = 1 << 14;

/// One thread's count of work. A unit is one array entry touched, or about two nanoseconds.
///
/// Phases are budgeted in work and not in time, so that runs repeat.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    deadline: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    work_limit: u64,
    work: u64,
    next_check: u64,
    stop_reason: Option<StopReason>,
    /// The parameters travel with the meter because it reaches every phase, and most of them say how to spend work.
    parameters: Arc<Parameters>,
}

impl Meter {
    pub(crate) fn new(settings: &Settings, started: Instant) -> Self {
        Self {
            deadline: settings
                .time_limit
                .and_then(|limit| started.checked_add(limit)),
            interrupt: settings.interrupt.clone(),
            work_limit: settings.work_limit.unwrap_or(u64::MAX),
            parameters: Arc::new(settings.parameters.clone()),
            ..Self::unlimited()
        }
    }

    pub(crate) fn unlimited() -> Self {
        Self {
            deadline: None,
            interrupt: None,
            work_limit: u64::MAX,
            work: 0,
            next_check: 0,
            stop_reason: None,
            parameters: Arc::default(),
        }
    }

    #[inline]
    pub(crate) fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    /// A meter for one phase, which may use `share` of the time and work that are left.
    /// Hand it to [`Self::absorb`] afterwards.
    pub(crate) fn portion(&self, share: f64) -> Self {
        let now = Instant::now();
        let work_left = self.work_limit.saturating_sub(self.work);
        Self {
            deadline: self
                .deadline
                .map(|end| now + end.saturating_duration_since(now).mul_f64(share)),
            work_limit: match self.work_limit {
                u64::MAX => u64::MAX,
                _ => self.work + ((work_left as f64 * share) as u64).min(work_left),
            },
            next_check: 0,
            ..self.clone()
        }
    }

    /// Stops this much earlier, to leave time for what follows.
    pub(crate) fn reserving(mut self, time: Duration) -> Self {
        self.deadline = self
            .deadline
            .map(|deadline| deadline.checked_sub(time).unwrap_or(deadline));
        self
    }

    /// Stops once `share` of the time that is left has passed. The work limit stays as it is.
    pub(crate) fn within_share_of_time(&self, share: f64) -> Self {
        Self {
            deadline: self.portion(share).deadline,
            next_check: 0,
            ..self.clone()
        }
    }

    /// A meter with the same deadline that counts its work from 0. Evidence is gathered on one, so that a search under
    /// a work limit takes the same course with a certificate as without.
    pub(crate) fn renewed(&self) -> Self {
        let mut renewed = Self {
            work: 0,
            stop_reason: None,
            ..self.clone()
        };
        renewed.check_limits();
        renewed
    }

    /// Stops after at most `work` more.
    pub(crate) fn cap(&mut self, work: u64) {
        self.work_limit = self.work_limit.min(self.work.saturating_add(work));
        self.next_check = 0;
    }

    /// The same meter after [`Self::cap`].
    pub(crate) fn capped(mut self, work: u64) -> Self {
        self.cap(work);
        self
    }

    /// Catches up with a clone or portion of this meter, whose count began at this one's. Work is like elapsed time, so of
    /// parallel ones the busiest counts.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.work = self.work.max(other.work);
        self.check_limits();
    }

    /// Counts as stopped if a portion was, so that a result can say why it was cut short.
    pub(crate) fn inherit_stop(&mut self, portion: &Self) {
        self.stop_reason = self.stop_reason.or(portion.stop_reason);
    }

    /// Counts work, and says whether it is time to stop.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        if self.work >= self.next_check {
            self.check_limits();
        }
        self.stopped()
    }

    /// Looks at the clock now, and says whether it is time to stop.
    pub(crate) fn is_late(&mut self) -> bool {
        self.check_limits();
        self.stopped()
    }

    #[inline]
    pub(crate) fn stopped(&self) -> bool {
        self.stop_reason.is_some()
    }

    pub(crate) fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// Why a run ended that has neither a proof nor a small enough gap.
    pub(crate) fn stop_reason_so_far(&self) -> StopReason {
        self.stop_reason.unwrap_or(StopReason::Finished)
    }

    /// What a run has shown, and why it ended.
    pub(crate) fn verdict(&self, is_proved: bool, is_close: bool) -> (Status, StopReason) {
        if is_proved {
            (Status::Optimal, StopReason::Proved)
        } else if is_close {
            (Status::Feasible, StopReason::Gap)
        } else {
            (Status::Feasible, self.stop_reason_so_far())
        }
    }

    #[inline]
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    #[cold]
    fn check_limits(&mut self) {
        self.next_check = (self.work + WORK_PER_CHECK).min(self.work_limit);
        if self
            .interrupt
            .as_ref()
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            self.stop_reason = Some(StopReason::Interrupted);
        } else if self.work >= self.work_limit {
            self.stop_reason.get_or_insert(StopReason::WorkLimit);
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            self.stop_reason.get_or_insert(StopReason::TimeLimit);
        }
    }
}
