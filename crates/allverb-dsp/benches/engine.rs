//! The engine's speed, and the memory that it holds. Throughput counts stereo frames at 48 kHz.

use std::hint::black_box;

use allverb_dsp::{Engine, Settings, SimdLevel};
use criterion::{BenchmarkId, Criterion, Throughput};

const SAMPLE_RATE_HZ: f32 = 48_000.0;
const FRAMES: usize = 4096;

/// Changes the settings ahead of a block, given a value that swings between 0 and 1.
type Automation = fn(&mut Settings, f32);

struct Case {
    settings: Settings,
    automation: Option<Automation>,
    block_frames: usize,
    simd: SimdLevel,
    input_gain: f32,
}

impl Case {
    fn still(settings: Settings) -> Self {
        Self {
            settings,
            automation: None,
            block_frames: 512,
            simd: SimdLevel::best(),
            input_gain: 0.25,
        }
    }

    fn run(mut self, criterion: &mut Criterion, group: &str, parameter: impl std::fmt::Display) {
        let mut engine = Engine::with_simd(SAMPLE_RATE_HZ, self.simd).expect("a supported rate");
        engine.set_settings(&self.settings);
        let input: Vec<f32> = (0..FRAMES)
            .map(|i| ((i * i) as f32).sin() * self.input_gain)
            .collect();
        let (mut left, mut right) = (input.clone(), input.clone());
        let mut phase = 0.0f32;
        let mut group = criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(FRAMES as u64));
        group.bench_function(BenchmarkId::from_parameter(parameter), |bencher| {
            bencher.iter(|| {
                left.copy_from_slice(&input);
                right.copy_from_slice(&input);
                for (left, right) in left
                    .chunks_mut(self.block_frames)
                    .zip(right.chunks_mut(self.block_frames))
                {
                    if let Some(automation) = self.automation {
                        phase = (phase + self.block_frames as f32 / SAMPLE_RATE_HZ) % 2.0;
                        automation(&mut self.settings, (phase - 1.0).abs());
                        engine.set_settings(&self.settings);
                    }
                    engine.process_stereo(left, right);
                }
                black_box(left[0])
            });
        });
    }
}

fn feedback_and_mix(settings: &mut Settings, swing: f32) {
    settings.reverb.feedback = 0.7 + 0.25 * swing;
    settings.reverb.mix = swing;
}

fn delay(settings: &mut Settings, swing: f32) {
    settings.reverb.delay = 0.5 + swing;
}

fn print_memory() {
    let counts = allocation_counter::measure(|| drop(black_box(Engine::new(SAMPLE_RATE_HZ))));
    let bytes = counts.bytes_max as usize + size_of::<Engine>();
    println!("An engine at 48 kHz holds {:.2} MB\n", bytes as f64 / 1e6);
}

fn main() {
    print_memory();
    let criterion = &mut Criterion::default().configure_from_args();
    for (name, settings) in [
        ("classic", Settings::classic()),
        ("default", Settings::default()),
    ] {
        for block_frames in [1, 32, 64, 512] {
            let still = || Case {
                block_frames,
                ..Case::still(settings)
            };
            still().run(criterion, &format!("{name}/still"), block_frames);
            let automated = Case {
                automation: Some(feedback_and_mix),
                ..still()
            };
            automated.run(criterion, &format!("{name}/automated"), block_frames);
        }
        for simd in SimdLevel::available() {
            Case {
                simd,
                ..Case::still(settings)
            }
            .run(criterion, &format!("{name}/level"), simd.name());
        }
    }
    let default = || Case::still(Settings::default());
    Case {
        automation: Some(delay),
        ..default()
    }
    .run(criterion, "default", "moving Delay");
    Case {
        input_gain: 0.0,
        ..default()
    }
    .run(criterion, "default", "idle");
    let mut cut = default();
    cut.settings.reverb.low_cut_hz = Some(100.0);
    cut.settings.reverb.high_cut_hz = Some(8000.0);
    cut.run(criterion, "default", "both cuts");
    criterion.final_summary();
}
