//! Times the engine, one turn for each line of its input, so that a script can let several builds
//! take turns. It uses only what every release has, and so builds in an older checkout too.

use std::error::Error;
use std::hint::black_box;
use std::io::stdin;
use std::path::Path;
use std::time::{Duration, Instant};

use allverb_dsp::{Engine, Settings, SimdLevel};
use allverb_presets::Preset;

const USAGE: &str = "usage: allverb-stopwatch PRESET LEVEL BLOCK_FRAMES INSTANCES still|lanes";
const SAMPLE_RATE_HZ: f32 = 48_000.0;
const NOISE_FRAMES: usize = 2048;
/// Several laps of the combs, so that what other turns left in the caches counts little.
const TURN_FRAMES: usize = 8 * NOISE_FRAMES;

/// Instances that take turns, as the tracks of a project do.
struct Project {
    engines: Vec<Engine>,
    settings: Settings,
    has_lanes: bool,
    lane_seconds: f32,
    noise: [Vec<f32>; 2],
    block: [Vec<f32>; 2],
}

impl Project {
    fn play_turn(&mut self, mut after_block: impl FnMut()) {
        let block_frames = self.block[0].len();
        for start in (0..TURN_FRAMES).step_by(block_frames) {
            if self.has_lanes {
                self.lane_seconds += block_frames as f32 / SAMPLE_RATE_HZ;
                self.lane_seconds -= 2.0 * f32::from(self.lane_seconds >= 2.0);
                let swing = (self.lane_seconds - 1.0).abs();
                self.settings.reverb.feedback = 0.7 + 0.25 * swing;
                self.settings.reverb.mix = swing;
            }
            for engine in &mut self.engines {
                for (block, noise) in self.block.iter_mut().zip(&self.noise) {
                    block.copy_from_slice(&noise[start % NOISE_FRAMES..][..block_frames]);
                }
                if self.has_lanes {
                    engine.set_settings(&self.settings);
                }
                let [left, right] = black_box(&mut self.block);
                engine.process_stereo(left, right);
                after_block();
            }
        }
    }

    fn nanoseconds_per_frame(&mut self) -> f64 {
        let start = Instant::now();
        self.play_turn(|| ());
        start.elapsed().as_nanos() as f64 / (TURN_FRAMES * self.engines.len()) as f64
    }

    fn slowest_block(&mut self) -> Duration {
        let (mut start, mut slowest) = (Instant::now(), Duration::ZERO);
        self.play_turn(|| {
            let end = Instant::now();
            slowest = slowest.max(end - std::mem::replace(&mut start, end));
        });
        slowest
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let args = Vec::from_iter(std::env::args().skip(1));
    let [preset, level, block_frames, instances, motion] = &args[..] else {
        return Err(USAGE.into());
    };
    let settings = Preset::read(Path::new(preset))?.values().to_settings();
    let mut levels = SimdLevel::available().into_iter();
    let level =
        (levels.find(|simd| simd.name() == level)).ok_or("this processor lacks that level")?;
    let mut engines = Vec::new();
    for _ in 0..instances.parse()? {
        let mut engine = Engine::with_simd(SAMPLE_RATE_HZ, level)?;
        engine.set_settings(&settings);
        engines.push(engine);
    }
    let block_frames: usize = block_frames.parse()?;
    let noise = |seed: usize| (seed..).map(|i| ((i * i) as f32).sin() / 4.0);
    let mut project = Project {
        engines,
        settings,
        has_lanes: motion == "lanes",
        lane_seconds: 0.0,
        noise: [1, 5000].map(|seed| noise(seed).take(NOISE_FRAMES + block_frames).collect()),
        block: [(); 2].map(|()| vec![0.0; block_frames]),
    };
    for line in stdin().lines() {
        match line?.as_str() {
            "slowest" => println!("{}", project.slowest_block().as_nanos()),
            _ => println!("{}", project.nanoseconds_per_frame()),
        }
    }
    Ok(())
}
