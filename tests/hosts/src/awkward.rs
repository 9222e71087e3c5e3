//! A host that does everything that the formats allow and that must not change the sound.

use std::thread;

use allverb_params::Param;
use fastrand::Rng;

use crate::player::in_blocks;
use crate::{
    Audio, Build, Bus, Event, Format, Habits, Instance, MAX_BLOCK_SAMPLES, Quirks, SAMPLE_RATE_HZ,
    Sharing, Timed, Wiring, random,
};

/// A stereo instance in a host whose every choice follows from a seed.
pub struct Awkward {
    /// The instance. [`Awkward::restart`] may replace it.
    pub instance: Instance,
    build: Build,
    format: Format,
    rng: Rng,
}

impl Awkward {
    /// An instance that is ready to play.
    pub fn new(build: Build, format: Format, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut instance = new_instance(build, format, &mut rng);
        assert!(instance.activate(SAMPLE_RATE_HZ));
        Self {
            instance,
            build,
            format,
            rng,
        }
    }

    /// Plays audio of any length in ragged blocks, with interruptions between them.
    pub fn play(&mut self, input: &Audio, events: &[Timed]) -> Audio {
        let mut sizes = self.rng.fork();
        let size = || match sizes.u8(..4) {
            0 => sizes.usize(1..4),
            _ => sizes.usize(1..=MAX_BLOCK_SAMPLES),
        };
        in_blocks(input, events, size, |input, events| {
            self.block(input, events)
        })
    }

    /// Does what a reset does, by one of the longer ways round.
    pub fn restart(&mut self) {
        let Self { instance, rng, .. } = self;
        let (song, state) = (instance.player().song, instance.save());
        match rng.u8(..4) {
            0 => return instance.player().reset(),
            1 => instance.deactivate(),
            2 => {
                assert!(instance.select_layout(1, rng.usize(1..=2)) && instance.activate(96_000.0));
                instance
                    .player()
                    .play(&random::noise(rng, 100)[..1].to_vec(), &[]);
                assert!(instance.select_layout(2, 2));
            }
            _ => {
                *instance = new_instance(self.build, self.format, rng);
                instance.flush(&Event::all(&random::values(rng)));
            }
        }
        let loads_first = rng.bool();
        assert!(!loads_first || instance.load(&state));
        assert!(instance.activate(SAMPLE_RATE_HZ));
        assert!(loads_first || instance.load(&state));
        instance.player().song = song;
    }

    fn block(&mut self, input: &mut Audio, mut events: &[Timed]) -> Audio {
        self.interrupt();
        let Self { instance, rng, .. } = self;
        let (host, player) = instance.halves();
        player.habits = Habits {
            wiring: Wiring {
                sharing: rng.choice(Sharing::ALL).unwrap(),
                side_chain: rng
                    .choice(Bus::EMPTY)
                    .filter(|_| rng.bool())
                    .unwrap_or(Bus::Whole),
                ..Wiring::default()
            },
            pauses: rng.bool(),
            // In VST3 nothing says how long a sleep lasted while the tempo changed.
            sleeps: self.format == Format::Clap,
            hides_time: false,
        };
        input.extend(random::noise(rng, input[0].len()));

        // A flush during a sleep has no time, so there the events have to wake the plugin.
        if rng.bool() && !player.may_sleep {
            let first;
            (first, events) = events.split_at(events.partition_point(|&(at, _)| at == 0));
            player.flush(first, rng.usize(..));
        }
        if rng.u8(..32) > 0 {
            return player.block(input, events);
        }
        // Another audio thread takes over, and meanwhile the project is loaded again.
        let state = events.is_empty().then(|| host.save());
        thread::scope(|scope| {
            let audio = scope.spawn(|| player.block(input, events));
            assert!(state.is_none_or(|state| host.load(&state)));
            audio.join().unwrap()
        })
    }

    fn interrupt(&mut self) {
        let Self { instance, rng, .. } = self;
        let param = rng.choice(Param::ALL).unwrap();
        match rng.u8(..64) {
            0 => {
                let state = instance.save();
                assert!(instance.load(&state));
            }
            1 => assert!(!instance.load(b"{")),
            2 => instance.plugin.chatter(rng),
            3 => assert_eq!(instance.ports().map(|ports| ports.len()), [2, 1]),
            4 => assert_eq!(instance.latency_samples(), 0),
            5 => assert!(instance.param_info(param.index() as u32).is_some()),
            6 => assert!(!instance.text(param, rng.f32()).is_empty()),
            7 => _ = instance.player().tail_samples(),
            8..16 => instance.idle(),
            _ => {}
        }
    }
}

fn new_instance(build: Build, format: Format, rng: &mut Rng) -> Instance {
    let quirks = Quirks {
        lacks_extensions: rng.bool(),
        trickles_state: rng.bool(),
    };
    Instance::with_quirks(build, format, quirks)
}
