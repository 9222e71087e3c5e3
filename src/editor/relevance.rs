//! Which controls have no effect at present, and why.

use allverb_dsp::Settings;
use allverb_dsp::settings::{BandRoute, BandType, PhaserRoute, PhaserShape};
use allverb_params::{Group, Param};

type Reason = Option<&'static str>;

/// Completes "No effect while …" for a control that has none.
pub fn why_idle(param: Param, settings: &Settings) -> Reason {
    if settings.bypass && param != Param::BYPASS {
        return Some("Bypass is on");
    }
    match param.group() {
        Group::Reverb => in_reverb(param, settings),
        Group::Phaser => in_phaser(param, settings),
        Group::PhaseEq => in_band(param, settings),
        Group::Output => None,
    }
}

fn in_reverb(param: Param, settings: &Settings) -> Reason {
    let reverb = &settings.reverb;
    match param {
        Param::REVERB | Param::CLEAR_TAIL => None,
        _ if !reverb.enabled => Some("the reverb is off"),
        Param::MIX => None,
        _ if reverb.mix == 0.0 => Some("Mix is at 0 %"),
        Param::FEEDBACK
        | Param::DAMPING
        | Param::LOW_DECAY
        | Param::HIGH_DECAY
        | Param::LOW_CROSSOVER
        | Param::HIGH_CROSSOVER
        | Param::EARLY
        | Param::MODULATION
        | Param::PRE_DELAY
        | Param::PRE_DELAY_SYNC
        | Param::SEPARATION
            if reverb.freeze =>
        {
            Some("Freeze is on")
        }
        Param::PRE_DELAY if reverb.pre_delay_beats.is_some() => Some("it is synced"),
        Param::LOW_CROSSOVER if reverb.low_decay == 1.0 => Some("Low Decay is at 100 %"),
        Param::HIGH_CROSSOVER if reverb.high_decay == 1.0 => Some("High Decay is at 100 %"),
        Param::FEEDBACK
        | Param::ATTACK
        | Param::LOW_DECAY
        | Param::HIGH_DECAY
        | Param::MODULATION
        | Param::DIFFUSION
        | Param::ALLPASS
            if reverb.early == 1.0 =>
        {
            Some("Early is at 100 %")
        }
        _ => None,
    }
}

fn has_no_tail(settings: &Settings) -> bool {
    !settings.reverb.enabled || settings.reverb.mix == 0.0
}

fn in_phaser(param: Param, settings: &Settings) -> Reason {
    let phaser = &settings.phaser;
    let no_tail = has_no_tail(settings);
    match param {
        Param::PHASER => None,
        _ if !phaser.enabled => Some("the phaser is off"),
        Param::PHASER_ROUTE => None,
        _ if phaser.route == PhaserRoute::TailOnly && no_tail => Some("there is no tail to phase"),
        Param::PHASER_MIX => None,
        _ if phaser.mix == 0.0 => Some("the phaser's Mix is at 0 %"),
        Param::PHASER_RATE | Param::PHASER_SYNC | Param::PHASER_SHAPE | Param::PHASER_STEREO
            if phaser.depth == 0.0 =>
        {
            Some("Depth is at 0 %")
        }
        Param::PHASER_RATE | Param::PHASER_SYNC if phaser.shape == PhaserShape::Envelope => {
            Some("Shape is Envelope")
        }
        Param::PHASER_RATE if phaser.sync.is_some() => Some("it is synced"),
        Param::PHASER_SPREAD if phaser.stages == 1 => Some("there is one stage"),
        _ => None,
    }
}

fn in_band(param: Param, settings: &Settings) -> Reason {
    let index = param.band_number()? - 1;
    let (band, kind) = (Param::BANDS[index], settings.bands[index].kind);
    let is_allpass = matches!(kind, BandType::Allpass1 | BandType::Allpass2);
    let has_q = matches!(kind, BandType::Allpass2 | BandType::Bell);
    if param == band.kind {
        None
    } else if kind == BandType::Off {
        Some("the band is off")
    } else if param == band.route {
        None
    } else if settings.bands[index].route == BandRoute::TailOnly && has_no_tail(settings) {
        Some("there is no tail to shape")
    } else if param == band.q && !has_q {
        Some("the band is neither an Allpass 2 nor a Bell")
    } else if param == band.gain && is_allpass {
        Some("the band is an allpass")
    } else if param == band.stages && !is_allpass {
        Some("the band is not an allpass")
    } else {
        None
    }
}
