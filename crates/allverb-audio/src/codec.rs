//! Turns packets into samples, with Symphonia or, for FLAC, with a library that reads all of it.

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecId, AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as Fault;
use symphonia::core::packet::PacketRef;

use crate::timeline::Timeline;
use crate::{Error, flac};

pub enum Codec {
    Symphonia {
        decoder: Box<dyn AudioDecoder>,
        decoded: Vec<Vec<f32>>,
    },
    Flac(flac::Frames),
}

impl Codec {
    pub fn new(params: &AudioCodecParameters) -> Result<Self, Fault> {
        let codecs = symphonia::default::get_codecs();
        Ok(Self::Symphonia {
            decoder: codecs.make_audio_decoder(params, &Default::default())?,
            decoded: Vec::new(),
        })
    }

    /// What a Symphonia decoder has made of its parameters.
    pub fn params(&self) -> Option<&AudioCodecParameters> {
        match self {
            Self::Symphonia { decoder, .. } => Some(decoder.codec_params()),
            Self::Flac(_) => None,
        }
    }

    /// Adds a packet's audio to the timeline's block. Only ADPCM needs to be told its `frames`.
    pub fn decode(
        &mut self,
        packet: &[u8],
        frames: u64,
        timeline: &mut Timeline,
    ) -> Result<(), Error> {
        match self {
            Self::Symphonia { decoder, decoded } => {
                let packet = PacketRef::new(0, 0.into(), frames.into(), packet);
                let audio = decoder.decode_ref(&packet).map_err(Error::damaged)?;
                if audio.num_planes() != timeline.channels() {
                    return Err(Error::damaged("its audio contradicts its header"));
                }
                audio.copy_to_vecs_planar(decoded);
                for (channel, decoded) in timeline.block.iter_mut().zip(decoded) {
                    channel.append(decoded);
                }
            }
            Self::Flac(flac) => {
                let frame = flac.parse(&mut &*packet).map_err(Error::damaged)?;
                flac.decode(&frame, timeline);
            }
        }
        Ok(())
    }

    /// Forgets the packets before, for the next does not follow on from them.
    pub fn reset(&mut self) {
        if let Self::Symphonia { decoder, .. } = self {
            decoder.reset();
        }
    }

    /// Checks whatever can be checked only after the last packet.
    pub fn finish(&self, timeline: &Timeline) -> Result<(), Error> {
        match self {
            Self::Symphonia { .. } => Ok(()),
            Self::Flac(flac) => flac.check_md5(timeline),
        }
    }
}

/// What every decoder wants to know.
pub fn params(codec: AudioCodecId, timeline: &Timeline) -> AudioCodecParameters {
    let mut params = AudioCodecParameters::new();
    params
        .for_codec(codec)
        .with_sample_rate(timeline.sample_rate_hz())
        .with_channels(Channels::Discrete(timeline.channels() as u16));
    params
}
