//! The speed of the phaser and the phase EQ. Throughput counts stereo frames at 48 kHz.

use std::f32::consts::TAU;
use std::hint::black_box;

use allverb_dsp::settings::{BandType, PhaserSettings, PhaserShape};
use allverb_dsp::{Engine, Settings, SimdLevel};
use criterion::{Criterion, Throughput};

const SAMPLE_RATE_HZ: f32 = 48_000.0;
const FRAMES: usize = 4096;
const USUAL_BLOCK_FRAMES: usize = 512;

fn measure(
    criterion: &mut Criterion,
    (group, name): (&str, &str),
    block_frames: usize,
    mut process: impl FnMut(&mut [f32], &mut [f32]),
) {
    let input: Vec<f32> = (0..FRAMES).map(|i| ((i * i) as f32).sin() / 4.0).collect();
    let [mut left, mut right] = [input.clone(), input.clone()];
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::Elements(FRAMES as u64));
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            let blocks = [&mut left, &mut right].map(|side| {
                side.copy_from_slice(&input);
                side.chunks_mut(block_frames)
            });
            let [lefts, rights] = blocks;
            for (left, right) in lefts.zip(rights) {
                process(black_box(left), black_box(right));
            }
        });
    });
}

fn engine(settings: &Settings, simd: SimdLevel) -> Engine {
    let mut engine = Engine::with_simd(SAMPLE_RATE_HZ, simd).expect("a supported rate");
    engine.set_settings(settings);
    engine
}

fn still(settings: &Settings, simd: SimdLevel) -> impl FnMut(&mut [f32], &mut [f32]) + use<> {
    let mut engine = engine(settings, simd);
    move |left, right| engine.process_stereo(left, right)
}

/// Measures `settings` at every vector level and in short blocks.
fn measure_levels_and_blocks(criterion: &mut Criterion, group: &str, settings: &Settings) {
    for simd in SimdLevel::available() {
        let process = still(settings, simd);
        measure(criterion, (group, simd.name()), USUAL_BLOCK_FRAMES, process);
    }
    for block_frames in [1, 4, 16, 64] {
        let name = format!("blocks of {block_frames}");
        let process = still(settings, SimdLevel::best());
        measure(criterion, (group, &name), block_frames, process);
    }
}

fn all_off() -> Settings {
    let mut settings = Settings::default();
    settings.reverb.enabled = false;
    settings
}

fn phaser(change: fn(&mut PhaserSettings)) -> Settings {
    let mut settings = all_off();
    settings.phaser.enabled = true;
    change(&mut settings.phaser);
    settings
}

fn band(kind: BandType, stages: u8) -> Settings {
    let mut settings = all_off();
    settings.bands[0].kind = kind;
    settings.bands[0].stages = stages;
    settings
}

/// The first band's allpasses as a textbook runs them: biquads in transposed direct form II, one
/// sample at a time through every stage.
fn scalar_cascade(settings: &Settings) -> impl FnMut(&mut [f32], &mut [f32]) + use<> {
    let band = black_box(settings.bands[0]);
    let (sin, cos) = (TAU * band.frequency_hz / SAMPLE_RATE_HZ).sin_cos();
    let alpha = sin / (2.0 * band.q);
    let (a1, a2) = (-2.0 * cos / (1.0 + alpha), (1.0 - alpha) / (1.0 + alpha));
    let mut states = [(); 2].map(|()| vec![[0.0f32; 2]; band.stages.into()]);
    move |left, right| {
        for (side, stages) in [left, right].into_iter().zip(&mut states) {
            for sample in side {
                *sample = stages.iter_mut().fold(*sample, |input, [first, second]| {
                    let output = a2 * input + *first;
                    *first = a1 * (input - output) + *second;
                    *second = input - a2 * output;
                    output
                });
            }
        }
    }
}

fn measure_bands(criterion: &mut Criterion) {
    let mut settings = band(BandType::Allpass2, 64);
    let name = ("64 stages", "scalar cascade");
    let process = scalar_cascade(&settings);
    measure(criterion, name, USUAL_BLOCK_FRAMES, process);
    measure_levels_and_blocks(criterion, "64 stages", &settings);

    let mut engine = engine(&settings, SimdLevel::best());
    let name = ("64 stages", "automated");
    measure(criterion, name, USUAL_BLOCK_FRAMES, |left, right| {
        let frequency_hz = &mut settings.bands[0].frequency_hz;
        *frequency_hz = 170.0 - *frequency_hz;
        engine.set_settings(&settings);
        engine.process_stereo(left, right);
    });
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    measure_bands(criterion);
    measure_levels_and_blocks(criterion, "phaser", &phaser(|_| ()));
    for (name, settings) in [
        ("all off", all_off()),
        ("bell", band(BandType::Bell, 1)),
        ("4 stages", band(BandType::Allpass2, 4)),
        ("phaser of 24", phaser(|phaser| phaser.stages = 24)),
        ("spread", phaser(|phaser| phaser.spread_octaves = 2.0)),
        (
            "envelope",
            phaser(|phaser| phaser.shape = PhaserShape::Envelope),
        ),
    ] {
        let process = still(&settings, SimdLevel::best());
        measure(criterion, ("other", name), USUAL_BLOCK_FRAMES, process);
    }
    criterion.final_summary();
}
