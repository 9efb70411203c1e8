//! Random intervals, with a crowded window hidden among them.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::{require, require_count};
use crate::error::Error;
use crate::interval::{Axis, Intervals, IntervalsBuilder, Segment};
use crate::run::Random;

/// The longest track. Floating-point lengths are exact up to here.
const LONGEST_TRACK: u64 = 1 << 53;

/// The settings of [`intervals`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Spans {
    /// How many intervals lie anywhere. The default is 1,000.
    pub intervals: u32,
    /// How many tracks there are. They are named `chr1`, `chr2` and so on. The default is 1.
    pub tracks: u32,
    /// The length of each track. The default is 1,000,000.
    pub track_length: u64,
    /// The mean length of an interval. The default is 500.
    pub mean_length: f64,
    /// How many more intervals lie inside one window, and the length of that window.
    pub planted: Option<(u32, u64)>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Spans {
    fn default() -> Self {
        Self {
            intervals: 1_000,
            tracks: 1,
            track_length: 1_000_000,
            mean_length: 500.0,
            planted: None,
            seed: 0,
        }
    }
}

/// Generated intervals, and the answer that is hidden in them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GeneratedIntervals {
    /// The intervals, in random order.
    pub intervals: Intervals,
    /// The window that holds the planted intervals.
    pub planted: Option<Segment>,
}

/// Intervals of whole, geometrically distributed lengths at uniformly random places. One that is
/// longer than its track or window is cut to fit.
///
/// # Errors
/// If the settings contradict each other, or are too large.
pub fn intervals(settings: &Spans) -> Result<GeneratedIntervals, Error> {
    let Spans {
        intervals,
        tracks,
        track_length,
        mean_length,
        planted,
        seed,
    } = *settings;
    require_count(
        intervals.saturating_add(planted.map_or(0, |(count, _)| count)),
        "intervals",
    )?;
    require_count(tracks, "tracks")?;
    require((1..=LONGEST_TRACK).contains(&track_length), || {
        format!("the length of a track must be from 1 to {LONGEST_TRACK}")
    })?;
    require((1.0..=track_length as f64).contains(&mean_length), || {
        format!("the mean length must be from 1 to the track's {track_length}")
    })?;

    let mut random = Random::seed_from_u64(seed);
    // With this decay, a length is above l with probability (1 − 1/mean)^l.
    let decay = (-1.0 / mean_length).ln_1p();
    let mut drawn = Vec::with_capacity(intervals as usize);
    for _ in 0..intervals {
        let track = Region::random_track(tracks, track_length, &mut random);
        let length = geometric(decay, &mut random);
        drawn.push(track.part(length, &mut random));
    }
    let mut window = None;
    if let Some((count, window_length)) = planted {
        require((1..=track_length).contains(&window_length), || {
            format!("the length of the planted window must be from 1 to the track's {track_length}")
        })?;
        let track = Region::random_track(tracks, track_length, &mut random);
        let hidden = track.part(window_length, &mut random);
        drawn.reserve(count as usize);
        for _ in 0..count {
            let length = geometric(decay, &mut random);
            drawn.push(hidden.part(length, &mut random));
        }
        window = Some(hidden.segment());
    }
    drawn.shuffle(&mut random);

    Ok(GeneratedIntervals {
        intervals: build(tracks, drawn)?,
        planted: window,
    })
}

/// A whole length from 1 up, which is above l with probability e^(`decay` · l).
fn geometric(decay: f64, random: &mut Random) -> u64 {
    (((1.0 - random.random::<f64>()).ln() / decay) as u64).saturating_add(1)
}

fn build(tracks: u32, drawn: Vec<Region>) -> Result<Intervals, Error> {
    let mut builder = IntervalsBuilder::new();
    builder.set_axis(Axis::Bases);
    for number in 1..=tracks {
        builder.track(&format!("chr{number}"));
    }
    for Segment { track, start, end } in drawn.into_iter().map(Region::segment) {
        builder.interval(track, start, end)?;
    }
    builder.build()
}

/// A track, the planted window or an interval, in whole bases.
#[derive(Clone, Copy)]
struct Region {
    track: u32,
    start: u64,
    length: u64,
}

impl Region {
    /// The whole of a random one of the `tracks`.
    fn random_track(tracks: u32, length: u64, random: &mut Random) -> Self {
        Self {
            track: random.random_range(0..tracks),
            start: 0,
            length,
        }
    }

    /// A random part of this region, `length` long if that fits.
    fn part(self, length: u64, random: &mut Random) -> Self {
        let length = length.min(self.length);
        Self {
            start: self.start + random.random_range(0..=self.length - length),
            length,
            ..self
        }
    }

    fn segment(self) -> Segment {
        Segment {
            track: self.track,
            start: (self.start as i64).into(),
            end: ((self.start + self.length) as i64).into(),
        }
    }
}
