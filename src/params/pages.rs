//! CLAP remote-control pages: what a controller's eight knobs hold.

use allverb_params::Param;
use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use super::AllverbParams;

const MAIN: &[Param] = &[
    Param::FEEDBACK,
    Param::DELAY,
    Param::MIX,
    Param::PRE_DELAY,
    Param::DAMPING,
    Param::WIDTH,
    Param::FREEZE,
    Param::OUTPUT,
];

const CHARACTER: &[Param] = &[
    Param::ALLPASS,
    Param::DIFFUSION,
    Param::DENSITY,
    Param::MODULATION,
    Param::SEPARATION,
    Param::LOW_CUT,
    Param::HIGH_CUT,
    Param::DUCKING,
];

const ROOM: &[Param] = &[
    Param::EARLY,
    Param::ATTACK,
    Param::LOW_DECAY,
    Param::LOW_CROSSOVER,
    Param::HIGH_DECAY,
    Param::HIGH_CROSSOVER,
    Param::MONO_BASS,
    Param::AUTO_LEVEL,
];

const SWITCHES: &[Param] = &[
    Param::REVERB,
    Param::PRE_DELAY_SYNC,
    Param::FREEZE,
    Param::CLEAR_TAIL,
    Param::POLARITY,
    Param::BYPASS,
];

const PHASER: &[Param] = &[
    Param::PHASER,
    Param::PHASER_FREQUENCY,
    Param::PHASER_DEPTH,
    Param::PHASER_RATE,
    Param::PHASER_FEEDBACK,
    Param::PHASER_STAGES,
    Param::PHASER_SPREAD,
    Param::PHASER_MIX,
];

const SWEEP: &[Param] = &[
    Param::PHASER_SHAPE,
    Param::PHASER_SYNC,
    Param::PHASER_RATE,
    Param::PHASER_DEPTH,
    Param::PHASER_STEREO,
    Param::PHASER_ROUTE,
];

impl AllverbParams {
    pub(crate) fn add_remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section("Reverb", |section| {
            self.add_page(section, "Main", MAIN);
            self.add_page(section, "Character", CHARACTER);
            self.add_page(section, "Switches", SWITCHES);
            self.add_page(section, "Room", ROOM);
        });
        context.add_section("Phaser", |section| {
            self.add_page(section, "Phaser", PHASER);
            self.add_page(section, "Sweep", SWEEP);
        });
        context.add_section("Phase EQ", |section| {
            for (number, band) in (1..).zip(Param::BANDS) {
                let params = [&band.all()[..], &[band.route]].concat();
                self.add_page(section, &format!("Band {number}"), &params);
            }
            self.add_page(section, "Align", &[Param::TIME_SHIFT, Param::POLARITY]);
        });
    }

    fn add_page(&self, section: &mut impl RemoteControlsSection, name: &str, params: &[Param]) {
        section.add_page(name, |page| {
            for &param in params {
                self.host_param(param).add_to(page);
            }
        });
    }
}
