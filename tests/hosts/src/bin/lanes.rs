//! Prints what lanes on Mix and Feedback add to the time of each bundle at its defaults.
//! Run it with `--release`, since the plugin calls the host for each point.

use allverb_hosts::{Build, Event, Format, Instance, Player, SAMPLE_RATE_HZ, random};
use allverb_params::Param;
use fastrand::Rng;

/// Enough for each turn to meet a moment in which the machine is quiet.
const ROUNDS: usize = 3000;
const TURN_SAMPLES: usize = 16_384;

/// The time for a frame in nanoseconds. A point of VST3 ends a ramp through its block.
fn turn(player: &mut Player, block_samples: usize, lanes: Option<(Format, usize)>) -> f64 {
    let mut noise = random::noise(&mut Rng::with_seed(1), block_samples);
    for sample in (0..TURN_SAMPLES).step_by(block_samples) {
        let points = lanes.map(|(format, round)| {
            let seconds = (round * TURN_SAMPLES + sample) as f64 / SAMPLE_RATE_HZ;
            let position = 0.2 + 0.6 * (seconds % 2.0 - 1.0).abs() as f32;
            [Param::FEEDBACK, Param::MIX].map(|param| match format {
                Format::Clap => (0, Event::Set(param, position)),
                Format::Vst3 => (block_samples - 1, Event::Ramp(param, position)),
            })
        });
        player.block(&mut noise, points.as_ref().map_or(&[], |points| points));
    }
    std::mem::take(&mut player.busy).as_nanos() as f64 / TURN_SAMPLES as f64
}

fn main() {
    println!("| Bundle | Block | Still | With lanes | Added |\n|---|---|---|---|---|");
    for format in Format::ALL {
        for block_samples in [512, 64] {
            let [mut still, mut moving] = [(); 2].map(|()| Instance::active(Build::Bundle, format));
            let [mut still_ns, mut moving_ns] = [f64::INFINITY; 2];
            for round in 0..ROUNDS {
                still_ns = still_ns.min(turn(still.player(), block_samples, None));
                let lanes = Some((format, round));
                moving_ns = moving_ns.min(turn(moving.player(), block_samples, lanes));
            }
            let percent = 100.0 * (moving_ns / still_ns - 1.0);
            println!(
                "| {format:?} | {block_samples} | {still_ns:.1} ns | {moving_ns:.1} ns | {percent:.0} % |"
            );
        }
    }
}
