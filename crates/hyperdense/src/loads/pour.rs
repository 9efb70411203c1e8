//! The hot loop: pouring a row's weight on its lowest vertices, until they stand level (water filling).

use super::live::{LiveEntry, LiveRow};
use super::next_row;

/// How many vessels the vector unit takes at once.
const LANES: usize = 8;
/// A pour may give out this share of its weight too much. Counting the loads takes that back.
const TOLERANCE: f32 = 1e-4;

/// The levels, and how they answer to a pour.
struct Basin<'a, Rise> {
    levels: &'a mut [f32],
    /// How far a unit of weight raises a vertex.
    rise: Rise,
    /// A pour takes the rises to be smaller by this factor, and so overshoots.
    damping: f32,
}

/// The vertices of the row that is being poured, and after them some of no width that fill the last lanes.
#[derive(Default)]
struct Vessels {
    /// The level of each without its share of the row. It counts from the level of the first vertex, which keeps a
    /// light hyperedge from vanishing in the rounding of a high level.
    bottoms: Vec<f32>,
    /// The weight that raises each by 1.
    widths: Vec<f32>,
}

/// Pours each row in turn, and returns how many entries the rows have.
pub(super) fn pour_rows(
    rows: &[LiveRow],
    mut entries: &mut [LiveEntry],
    levels: &mut [f32],
    rise: impl Fn(u32) -> f32,
    relaxation: f32,
) -> usize {
    let before = entries.len();
    let mut basin = Basin {
        levels,
        rise,
        damping: 1.0 / relaxation,
    };
    let mut vessels = Vessels::default();
    for row in rows {
        match next_row(&mut entries, row.length as usize) {
            [left, right] => basin.pour_on_pair(row.weight, left, right),
            entries => basin.pour(row.weight, entries, &mut vessels),
        }
    }
    before - entries.len()
}

impl<Rise: Fn(u32) -> f32> Basin<'_, Rise> {
    /// Moves as much from one vertex to the other as levels them, or as the first one holds.
    #[inline(always)]
    fn pour_on_pair(&mut self, weight: f32, left: &mut LiveEntry, right: &mut LiveEntry) {
        let rises = self.damping * ((self.rise)(left.vertex) + (self.rise)(right.vertex));
        let step = self.level(right) - self.level(left);
        let share = smaller(positive(left.share + step * (1.0 / rises)), weight);
        self.give(left, share);
        self.give(right, weight - share);
    }

    #[inline(always)]
    fn pour(&mut self, weight: f32, entries: &mut [LiveEntry], vessels: &mut Vessels) {
        let guess = self.measure(weight, entries, vessels);
        let surface = vessels.surface(entries.len(), weight, guess);
        let mut poured = 0.0;
        for ((entry, bottom), width) in entries
            .iter_mut()
            .zip(&vessels.bottoms)
            .zip(&vessels.widths)
        {
            self.give(entry, positive(surface - bottom) * width);
            poured += entry.share;
        }
        if !(0.9 * weight..1.1 * weight).contains(&poured) {
            self.give_to_lowest(weight, entries, vessels);
        }
    }

    /// Fills in the vessels, and returns a surface that is not too low. To wet only some vessels gives such a one, and
    /// the present holders are nearly always the right ones.
    #[inline(always)]
    fn measure(&self, weight: f32, entries: &[LiveEntry], vessels: &mut Vessels) -> f32 {
        vessels.make_room(entries.len());
        let datum = self.level(&entries[0]);
        let mut holders_width = 0.0;
        let mut holders_volume = weight;
        let mut in_one_alone = f32::INFINITY;
        for ((entry, bottom), width) in entries
            .iter()
            .zip(&mut vessels.bottoms)
            .zip(&mut vessels.widths)
        {
            let rise = self.damping * (self.rise)(entry.vertex);
            *bottom = self.level(entry) - datum - entry.share * rise;
            *width = 1.0 / rise;
            let wet_width = only_if(entry.share > 0.0, *width);
            holders_width += wet_width;
            holders_volume += wet_width * *bottom;
            in_one_alone = smaller(in_one_alone, *bottom + weight * rise);
        }
        smaller(holders_volume / holders_width, in_one_alone)
    }

    /// Where levels or costs differ by many orders of magnitude, rounding can spill a weight. The bound needs every
    /// hyperedge to have a holder.
    #[cold]
    fn give_to_lowest(&mut self, weight: f32, entries: &mut [LiveEntry], vessels: &Vessels) {
        let bottoms = &vessels.bottoms;
        let lowest =
            (0..entries.len()).min_by(|&left, &right| bottoms[left].total_cmp(&bottoms[right]));
        for (place, entry) in entries.iter_mut().enumerate() {
            self.give(entry, if Some(place) == lowest { weight } else { 0.0 });
        }
    }

    #[inline(always)]
    fn level(&self, entry: &LiveEntry) -> f32 {
        self.levels[entry.vertex as usize]
    }

    #[inline(always)]
    fn give(&mut self, entry: &mut LiveEntry, share: f32) {
        self.levels[entry.vertex as usize] += (share - entry.share) * (self.rise)(entry.vertex);
        entry.share = share;
    }
}

impl Vessels {
    #[inline(always)]
    fn make_room(&mut self, length: usize) {
        for values in [&mut self.bottoms, &mut self.widths] {
            if values.len() < length + LANES {
                values.resize(length + LANES, 0.0);
            }
            values[length..length + LANES].fill(0.0);
        }
    }

    /// How high a weight stands in the first `length` vessels, from a `guess` that is not too low.
    ///
    /// Each step spreads the weight over the vessels that the last one left wet (Michelot, 1986). That needs no sort.
    #[inline(always)]
    fn surface(&self, length: usize, weight: f32, mut guess: f32) -> f32 {
        let padded = length.next_multiple_of(LANES);
        let (bottoms, _) = self.bottoms[..padded].as_chunks::<LANES>();
        let (widths, _) = self.widths[..padded].as_chunks::<LANES>();
        loop {
            let mut wet_widths = [0.0; LANES];
            let mut volumes = [0.0; LANES];
            for (bottoms, widths) in bottoms.iter().zip(widths) {
                for lane in 0..LANES {
                    let depth = guess - bottoms[lane];
                    let wet_width = only_if(depth > 0.0, widths[lane]);
                    wet_widths[lane] += wet_width;
                    volumes[lane] += wet_width * depth;
                }
            }
            let excess = sum(volumes) - weight;
            let lower = guess - excess / sum(wet_widths);
            if excess > TOLERANCE * weight && lower < guess {
                guess = lower;
            } else {
                return guess;
            }
        }
    }
}

#[inline(always)]
fn sum(lanes: [f32; LANES]) -> f32 {
    let halves: [f32; 4] = std::array::from_fn(|lane| lanes[lane] + lanes[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}

/// The value or 0, with no branch.
#[inline(always)]
fn only_if(is_wanted: bool, value: f32) -> f32 {
    f32::from_bits(value.to_bits() & u32::from(is_wanted).wrapping_neg())
}

#[inline(always)]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

/// Unlike `f32::min`, this is one instruction.
#[inline(always)]
fn smaller(left: f32, right: f32) -> f32 {
    if left < right { left } else { right }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poured(weight: f32, levels: &mut [f32]) -> Vec<f32> {
        let entry = |vertex: u32| LiveEntry {
            vertex,
            share: if vertex == 0 { weight } else { 0.0 },
        };
        let mut entries: Vec<LiveEntry> = (0..levels.len() as u32).map(entry).collect();
        let row = LiveRow {
            edge: 0,
            length: entries.len() as u32,
            weight,
        };
        pour_rows(&[row], &mut entries, levels, |_| 1.0, 1.0);
        entries.iter().map(|entry| entry.share).collect()
    }

    #[test]
    fn a_pour_levels_the_lowest_vertices() {
        assert_eq!(poured(4.0, &mut [5.0, 3.0]), [3.0, 1.0]);
        let mut levels = [12.0, 1.0, 9.0, 3.0, 9.0, 9.0, 9.0, 9.0, 9.0, 2.0];
        assert_eq!(
            poured(6.0, &mut levels),
            [0.0, 3.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0]
        );
        assert_eq!(levels, [6.0, 4.0, 9.0, 4.0, 9.0, 9.0, 9.0, 9.0, 9.0, 4.0]);
    }

    #[test]
    fn a_weight_that_is_lost_in_rounding_keeps_a_holder() {
        assert_eq!(poured(1.0, &mut [2e12, 1.5e12, 1e12]), [0.0, 0.0, 1.0]);
    }
}
