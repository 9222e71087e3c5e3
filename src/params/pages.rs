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
        });
        context.add_section("Phaser", |section| {
            self.add_page(section, "Phaser", PHASER);
            self.add_page(section, "Sweep", SWEEP);
        });
        context.add_section("Phase EQ", |section| {
            for (number, band) in (1..).zip(Param::BANDS) {
                self.add_page(section, &format!("Band {number}"), &band.all());
            }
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
