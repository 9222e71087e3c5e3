//! Plays seeded noise and automation through both bundles, and writes the sound to a file as bare
//! 32-bit floats. Two systems' files can then be compared.

use allverb_hosts::{Build, Format, Instance, random};
use fastrand::Rng;

const SETTINGS: u64 = 6;
const SAMPLES: usize = 24_000;

fn main() -> std::io::Result<()> {
    let file = std::env::args_os().nth(1).expect("usage: play FILE");
    let mut sound = Vec::new();
    for format in Format::ALL {
        for seed in 0..SETTINGS {
            let (mut instance, mut rng) = (
                Instance::active(Build::Bundle, format),
                Rng::with_seed(seed),
            );
            instance.start_with(&random::values(&mut rng));
            let input = random::noise(&mut rng, SAMPLES);
            let automation = random::automation(&mut rng, SAMPLES, 1);
            for events in [&[], &automation[..]] {
                sound.extend(instance.player().play(&input, events).concat());
            }
        }
    }
    std::fs::write(
        file,
        Vec::from_iter(sound.into_iter().flat_map(f32::to_le_bytes)),
    )
}
