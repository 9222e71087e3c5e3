//! Allverb: a reverb, a phaser and a phase equaliser as a VST3 and CLAP plugin.
