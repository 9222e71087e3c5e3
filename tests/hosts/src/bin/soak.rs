//! Plays random automation of every parameter, resets, state loads and ragged blocks through each
//! build, in a polite host and in an awkward one. It fails on a sample that is not finite, on growing memory, and on an allocation.
//!
//! Usage: `cargo xtask soak [MINUTES]`, where the default is 60 minutes of audio.

use std::time::Duration;

use allverb_hosts::{
    Audio, Awkward, Build, Event, Format, Instance, MAX_BLOCK_SAMPLES, SAMPLE_RATE_HZ, Timed,
    random,
};
use allverb_params::Param;
use fastrand::Rng;

const MOST_GROWTH_BYTES: usize = 1 << 20;
/// The allocator keeps some of the engines that restarts free. Losing each would cost far more.
const MOST_AWKWARD_GROWTH_BYTES: usize = 16 << 20;

/// One move of some parameter in this many samples, on average.
const SAMPLES_PER_MOVE: usize = 500;

fn main() {
    let minutes = match std::env::args().nth(1).map(|minutes| minutes.parse()) {
        None => 60,
        Some(Ok(minutes @ 2..)) => minutes,
        Some(_) => {
            eprintln!("Usage: cargo xtask soak [MINUTES], with 2 minutes or more");
            std::process::exit(2);
        }
    };
    println!(
        "{minutes} minutes of audio each. Times are of whole blocks of {MAX_BLOCK_SAMPLES}.\n"
    );
    println!("| Build | Format | Host | Blocks | Median | 99.9 % | Slowest | Memory growth |");
    println!("|---|---|---|---|---|---|---|---|");
    for build in [Build::Guarded, Build::Bundle] {
        for format in Format::ALL {
            soak(
                build,
                format,
                Host::Polite(Instance::active(build, format)),
                minutes,
            );
            soak(
                build,
                format,
                Host::Awkward(Awkward::new(build, format, 1)),
                minutes,
            );
        }
    }
}

fn soak(build: Build, format: Format, host: Host, minutes: usize) {
    let mut soak = Soak::new(host);
    // The first minute touches all the memory that the plugin has reserved.
    soak.play_a_minute();
    let settled_bytes = resident_bytes();
    (1..minutes).for_each(|_| soak.play_a_minute());
    let growth = resident_bytes().zip(settled_bytes);
    let growth = growth.map(|(now, before)| now.saturating_sub(before));

    let [median, high, slowest] = [0.5, 0.999, 1.0].map(|share| soak.times.quantile_us(share));
    let (host, times, most_bytes) = match soak.host {
        Host::Polite(_) => {
            let times = format!("{median} µs | {high} µs | {slowest} µs");
            ("polite", times, MOST_GROWTH_BYTES)
        }
        // Its own work would drown the plugin's.
        Host::Awkward(_) => ("awkward", "| |".into(), MOST_AWKWARD_GROWTH_BYTES),
    };
    let memory = growth.map_or("unknown".into(), |bytes| format!("{} kB", bytes / 1024));
    println!(
        "| {build:?} | {format:?} | {host} | {} | {times} | {memory} |",
        soak.blocks
    );
    assert!(growth.unwrap_or(0) <= most_bytes, "memory grew");
}

enum Host {
    Polite(Instance),
    Awkward(Awkward),
}

impl Host {
    fn instance(&mut self) -> &mut Instance {
        match self {
            Self::Polite(instance) | Self::Awkward(Awkward { instance, .. }) => instance,
        }
    }

    fn block(&mut self, input: &mut Audio, events: &[Timed]) -> Audio {
        match self {
            Self::Polite(instance) => instance.player().block(input, events),
            Self::Awkward(host) => host.play(input, events),
        }
    }

    fn restart(&mut self) {
        match self {
            Self::Polite(instance) => instance.player().reset(),
            Self::Awkward(host) => host.restart(),
        }
    }
}

struct Soak {
    host: Host,
    rng: Rng,
    states: Vec<Vec<u8>>,
    blocks: usize,
    times: Histogram,
}

impl Soak {
    fn new(mut host: Host) -> Self {
        let (instance, mut rng) = (host.instance(), Rng::with_seed(1));
        let states = Vec::from_iter((0..16).map(|_| {
            instance.start_with(&random::values(&mut rng));
            instance.save()
        }));
        Self {
            host,
            rng,
            states,
            blocks: 0,
            times: Histogram::new(),
        }
    }

    fn play_a_minute(&mut self) {
        let mut played = 0;
        while played < 60 * SAMPLE_RATE_HZ as usize {
            self.sometimes_interrupt();
            let samples = match self.rng.bool() {
                true => MAX_BLOCK_SAMPLES,
                false => self.rng.usize(1..MAX_BLOCK_SAMPLES),
            };
            let mut input = random::noise(&mut self.rng, samples);
            // Three seconds in ten are silent, so that tails die and modules go to sleep.
            if played / SAMPLE_RATE_HZ as usize % 10 >= 7 {
                input.iter_mut().for_each(|channel| channel.fill(0.0));
            }
            let events = self.automation(samples);

            let start = thread_time();
            let output = self.host.block(&mut input, &events);
            if samples == MAX_BLOCK_SAMPLES {
                self.times.add(thread_time() - start);
            }
            let is_finite = output.iter().flatten().all(|sample| sample.is_finite());
            assert!(is_finite, "block {} is not finite", self.blocks);
            self.host.instance().idle();
            self.blocks += 1;
            played += samples;
        }
    }

    /// Each of these comes about every 15 seconds.
    fn sometimes_interrupt(&mut self) {
        let Self { host, rng, .. } = self;
        match rng.usize(..2000) {
            0 => host.restart(),
            1 => assert!(host.instance().load(rng.choice(&self.states).unwrap())),
            2 => host.instance().player().song = rng.bool().then(|| random::song(rng)),
            _ => {}
        }
    }

    fn automation(&mut self, samples: usize) -> Vec<Timed> {
        let rng = &mut self.rng;
        let mut events = Vec::new();
        let mut sample = rng.usize(..2 * SAMPLES_PER_MOVE);
        while sample < samples {
            let param = rng.choice(Param::ALL).unwrap();
            // Half the time in bypass would flatter the median.
            let event = match param {
                Param::BYPASS => Event::Set(param, f32::from(rng.usize(..10) == 0)),
                _ => random::change(rng, param),
            };
            events.push((sample, event));
            sample += rng.usize(..2 * SAMPLES_PER_MOVE);
        }
        events
    }
}

/// Counts by the microsecond, in memory that does not grow.
struct Histogram(Vec<u32>);

impl Histogram {
    fn new() -> Self {
        Self(vec![0; 100_000])
    }

    fn add(&mut self, time: Duration) {
        let last = self.0.len() - 1;
        self.0[last.min(time.as_micros() as usize)] += 1;
    }

    fn quantile_us(&self, share: f64) -> usize {
        let wanted = share * f64::from(self.0.iter().sum::<u32>());
        let mut seen = 0;
        let reaches = |count: &u32| {
            seen += count;
            f64::from(seen) >= wanted
        };
        self.0.iter().position(reaches).unwrap()
    }
}

/// The memory that this process holds, where the system tells.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("VmRSS:"))?;
    Some(1024 * line.split_whitespace().nth(1)?.parse::<usize>().ok()?)
}

/// Processor time, so that other programs do not count against a block.
#[cfg(unix)]
fn thread_time() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.try_into().unwrap()
}

#[cfg(not(unix))]
fn thread_time() -> Duration {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    START.get_or_init(std::time::Instant::now).elapsed()
}
