//! The memory that a host hands over for one block.

use std::ptr::null_mut;

use crate::Audio;

/// Follows each channel, to show a write past its end.
const FENCE: [f32; 16] = [123.0; 16];

/// How a host lays out its buffers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wiring {
    /// Which inputs lie in the output's memory.
    pub sharing: Sharing,
    /// The main input.
    pub input: Bus,
    /// The second input.
    pub side_chain: Bus,
    /// The output.
    pub output: Bus,
}

/// Which inputs lie in the output's memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Sharing {
    /// None do.
    #[default]
    Apart,
    /// Each main channel is its own output.
    InPlace,
    /// Each main channel is the other side's output.
    Crossed,
    /// The side-chain is the output.
    SideChain,
}

impl Sharing {
    /// Every way.
    pub const ALL: [Self; 4] = [Self::Apart, Self::InPlace, Self::Crossed, Self::SideChain];
}

/// What a host passes for a bus.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bus {
    /// The channels that it agreed to.
    #[default]
    Whole,
    /// So many channels, whatever it agreed to.
    Channels(usize),
    /// A null pointer for each channel.
    NullChannels,
    /// A null pointer for the list of channels.
    NullList,
    /// Nothing, nor for any bus after it.
    Absent,
}

impl Bus {
    /// Every way to pass no samples.
    pub const EMPTY: [Self; 4] = [
        Self::Channels(0),
        Self::NullChannels,
        Self::NullList,
        Self::Absent,
    ];
}

/// A bus as both formats describe it.
pub struct RawBus {
    pub channels: usize,
    pub pointers: *mut *mut f32,
}

pub struct Buffers {
    pub samples: usize,
    wiring: Wiring,
    /// The main input, the side-chain and the output.
    memory: [Audio; 3],
    pointers: [Vec<*mut f32>; 3],
}

impl Buffers {
    pub fn new(
        input: &[Vec<f32>],
        side_chain: &[Vec<f32>],
        outputs: usize,
        wiring: Wiring,
    ) -> Self {
        let samples = input[0].len();
        // A sample that the plugin leaves unwritten shows.
        let output = vec![vec![f32::NAN; samples]; outputs];
        let buses = [
            (input, wiring.input),
            (side_chain, wiring.side_chain),
            (&output, wiring.output),
        ];
        let mut memory = buses.map(|(audio, bus)| {
            let channels = if let Bus::Channels(count) = bus {
                count
            } else {
                audio.len()
            };
            let fenced = |channel: &Vec<f32>| [&channel[..], &FENCE].concat();
            Vec::from_iter(audio.iter().cycle().take(channels).map(fenced))
        });
        let mut pointers =
            (memory.each_mut()).map(|bus| Vec::from_iter(bus.iter_mut().map(Vec::as_mut_ptr)));

        let shared = usize::from(wiring.sharing == Sharing::SideChain);
        let outputs = memory[2].len();
        if wiring.sharing != Sharing::Apart {
            for channel in 0..memory[shared].len().min(outputs) {
                let crossed = wiring.sharing == Sharing::Crossed;
                let place = if crossed {
                    outputs - 1 - channel
                } else {
                    channel
                };
                let [inputs @ .., output] = &mut memory;
                output[place].copy_from_slice(&inputs[shared][channel]);
                pointers[2][place] = output[place].as_mut_ptr();
                pointers[shared][channel] = pointers[2][place];
            }
        }
        Self {
            samples,
            wiring,
            memory,
            pointers,
        }
    }

    /// The inputs and the outputs, valid for as long as the buffers.
    pub fn raw(&mut self) -> [Vec<RawBus>; 2] {
        let ways = [
            self.wiring.input,
            self.wiring.side_chain,
            self.wiring.output,
        ];
        let mut buses = self.pointers.iter_mut().zip(ways).map(|(pointers, way)| {
            if way == Bus::NullChannels {
                pointers.fill(null_mut());
            }
            (way != Bus::Absent).then(|| RawBus {
                channels: pointers.len(),
                pointers: if way == Bus::NullList {
                    null_mut()
                } else {
                    pointers.as_mut_ptr()
                },
            })
        });
        let [input, side_chain, output] = [(); 3].map(|()| buses.next().flatten());
        let inputs = [input, side_chain].into_iter().map_while(|bus| bus);
        [inputs.collect(), output.into_iter().collect()]
    }

    pub fn into_output(self) -> Audio {
        let [_, _, mut output] = self.memory;
        for channel in &mut output {
            assert_eq!(
                channel.split_off(self.samples),
                FENCE,
                "written past the end"
            );
        }
        output
    }
}
