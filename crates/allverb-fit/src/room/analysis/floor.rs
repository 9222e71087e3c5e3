//! Where an octave's decay meets the noise or the end of the file, and how it would have gone on.

use super::fade::frames_to_first_floor;
use super::measures::quantile;
use super::{block_means, place_of_top};
use crate::Progress;
use crate::optimise::Search;
use crate::progress::Cancelled;
use crate::room::{decibels, mean, power_of};

/// Less than this after the first arrival cannot be measured.
pub const FEWEST_FRAMES: usize = 20;
/// The late slope is taken from this far above the last level, so an early burst does not bend it.
const LATE_DB: f64 = 30.0;
/// A floor is believed once the decay has gone this far under it, or if the fit without it is so
/// many times worse. Otherwise it is a ripple at the end of a cut file.
const PROVEN_FLOOR_DB: f64 = 12.0;
const PROVEN_GAIN: f64 = 1.3;
/// No real decay is so even that one block is worth more independent samples than this.
const MOST_SAMPLES_IN_BLOCK: f64 = 10.0;
/// How far the logarithm of one octave's decay usually lies from that of its neighbours.
const USUAL_SPREAD: f64 = 0.25;
const DECAY_SECONDS: [f64; 2] = [0.02, 60.0];

/// The late part of an octave, as an exponential decay and a steady noise.
pub struct Ending {
    pub decay_seconds: f64,
    /// How far the octave is seen to fall.
    pub range_db: f64,
    /// The level of the decay at frame 0.
    start_db: f64,
    noise: f64,
    /// The frames before the decay sinks into the noise.
    sound_frames: usize,
}

impl Ending {
    /// The likeliest ending, drawn towards `usual_seconds` as far as the recording leaves it open.
    pub fn find(
        power: &[f64],
        centre_hz: f64,
        usual_seconds: Option<f64>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let power = &power[..frames_to_first_floor(power, centre_hz)];
        let block = (power.len() / 200).max(2);
        let blocks = block_means(power, block);
        let coarse = (power.len() / 50).clamp(2, 40);
        let coarse_blocks = block_means(power, coarse);
        let top = place_of_top(&coarse_blocks[..coarse_blocks.len() / 2]);
        let top_db = decibels(coarse_blocks[top]);
        let last_db = decibels(mean(power[power.len() * 9 / 10..].iter().copied()));
        let from = power_of((last_db + LATE_DB).min(top_db - 5.0));
        let after_top = (top + 1) * coarse / block;
        let louder = blocks[after_top..].iter().filter(|power| **power > from);
        // With little range to spare, even the first 5 dB are needed.
        let skipped = if top_db - last_db > 15.0 {
            louder.count()
        } else {
            0
        };
        let first = (after_top + skipped).min(blocks.len() / 2);
        let late = &blocks[first..];

        let samples = (centre_hz * block as f64 / 1400.0).min(MOST_SAMPLES_IN_BLOCK);
        let fall_db = |seconds: f64, blocks: f64| 0.06 * block as f64 * blocks / seconds;
        let residuals = |at: &[f64], residuals: &mut Vec<f64>| {
            let noise = at.get(2).map_or(0.0, |db| power_of(*db));
            let (mut decay, step) = (power_of(at[0]), power_of(-fall_db(at[1].exp(), 1.0)));
            for power in late {
                residuals.push(deviance(power / (decay + noise + 1e-30), samples));
                decay *= step;
            }
            residuals.extend(usual_seconds.map(|usual| (at[1] - usual.ln()) / USUAL_SPREAD));
        };
        let [shortest, longest] = DECAY_SECONDS;
        let bounds = [
            last_db - 10.0..=top_db.max(last_db) + 10.0,
            shortest.ln()..=longest.ln(),
            last_db - 40.0..=last_db + 10.0,
        ];
        let search = |unknowns: usize, blocks_to_floor: usize| {
            let from_db = decibels(from).max(last_db + 3.0);
            let seconds = fall_db(from_db - last_db, blocks_to_floor.max(1) as f64);
            let search = Search {
                bounds: &bounds[..unknowns],
                most_steps: 30,
                tolerance: 1e-6,
                probe: 1e-6,
                progress,
            };
            search.minimise(&[from_db, seconds.ln(), last_db][..unknowns], residuals)
        };
        let above_floor = late.iter().filter(|x| decibels(**x) > last_db + 6.0);
        let with_floor = search(3, above_floor.count())?;
        let without = search(2, late.len())?;
        let end_db = |at: &[f64]| at[0] - fall_db(at[1].exp(), late.len() as f64);
        let is_proven = end_db(&with_floor.at) < with_floor.at[2] - PROVEN_FLOOR_DB
            || without.cost > PROVEN_GAIN * with_floor.cost;
        let at = if is_proven { with_floor.at } else { without.at };

        let decay_seconds = at[1].exp();
        let noise = at.get(2).map_or(0.0, |db| power_of(*db));
        let start_db = at[0] + fall_db(decay_seconds, first as f64 + 0.5);
        let sound_frames = (start_db - decibels(2.0 * noise)) * decay_seconds / 0.06;
        Ok(Self {
            decay_seconds,
            range_db: top_db - decibels(noise).max(end_db(&at)),
            start_db,
            noise,
            sound_frames: (sound_frames as usize).clamp(first * block, power.len()),
        })
    }

    /// The octave less its noise, and from where it sinks into that, 60 dB more of the decay.
    pub fn restore(&self, power: &[f64]) -> Vec<f64> {
        let sound = power[..self.sound_frames].iter().map(|x| x - self.noise);
        let frames = (self.sound_frames..).take((1000.0 * self.decay_seconds) as usize);
        let level_db = |frame| self.start_db - 0.06 * frame as f64 / self.decay_seconds;
        sound.chain(frames.map(level_db).map(power_of)).collect()
    }
}

/// How unlikely it is, in standard deviations, that the mean power of so many samples of noise is
/// `ratio` times its true value. Unlike a difference in dB, it is not biased for few samples.
fn deviance(ratio: f64, samples: f64) -> f64 {
    let ratio = ratio.max(1e-9);
    let square = 2.0 * samples * (ratio - 1.0 - ratio.ln());
    square.max(0.0).sqrt().copysign(ratio - 1.0)
}

/// The plain way with noise: take it from near the end of the file, stop 3 dB above it, and
/// subtract it. A faded or cut file misleads it.
pub fn above_noise(power: &[f64]) -> Vec<f64> {
    const BLOCK_FRAMES: usize = 10;
    let blocks = block_means(power, BLOCK_FRAMES);
    let count = blocks.len();
    let around = |at: usize| &blocks[at.saturating_sub(2)..(at + 3).min(count)];
    let smooth: Vec<f64> = (0..count)
        .map(|at| around(at).iter().sum::<f64>() / 5.0)
        .collect();
    let noise = quantile(
        &mut smooth[count * 80 / 100..=count * 95 / 100].to_vec(),
        0.5,
    );
    let top = place_of_top(&smooth);
    let above = smooth[top..].iter().take_while(|x| **x >= 2.0 * noise);
    let frames = BLOCK_FRAMES * (top + above.count().max(2));
    power.iter().take(frames).map(|x| x - noise).collect()
}
