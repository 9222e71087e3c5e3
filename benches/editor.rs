//! The time to build one frame of the editor, up to the triangles that the graphics card is given.
//! All 256 stages and the phaser's 24 are on, the sides differ, and audio is playing.

use std::hint::black_box;
use std::sync::Arc;

use allverb::editor::{DEFAULT_SIZE, Feed, History, Interface, install_theme};
use allverb_dsp::{Engine, Transport};
use allverb_params::Param;
use criterion::Criterion;
use egui::{Context, Pos2, RawInput, Rect};
use nice_plug::context::gui::GuiContext;

#[expect(dead_code, reason = "the benchmark makes no gestures")]
#[path = "../tests/editor/support/host.rs"]
mod host;

const VIEWS: [(&str, &str); 5] = [
    ("reverb", r#"{"module": "reverb"}"#),
    ("phaser", r#"{"module": "phaser"}"#),
    (
        "magnitude",
        r#"{"module": "phase_eq", "quantity": "magnitude"}"#,
    ),
    ("phase", r#"{"module": "phase_eq", "quantity": "phase"}"#),
    (
        "group_delay",
        r#"{"module": "phase_eq", "quantity": "group_delay"}"#,
    ),
];

fn busy_host() -> Arc<host::Host> {
    let host = Arc::<host::Host>::default();
    let set = |param: Param, text| host.automate(param, param.parse(text).unwrap());
    for band in Param::BANDS {
        set(band.kind, "Allpass 2");
        set(band.stages, "64");
    }
    set(Param::BANDS[0].channel, "Left");
    set(Param::PHASER, "On");
    set(Param::PHASER_STAGES, "24");
    set(Param::PHASER_SPREAD, "2");
    host
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let (host, mut feed, context) = (busy_host(), Feed::default(), Context::default());
    install_theme(&context);
    feed.readings().set_showing(true);
    let (params, gui) = (host.params.clone(), GuiContext::new(host.clone()));
    let mut interface = Interface::new(params, feed.readings(), gui, History::default(), None);

    let mut engine = Engine::new(48_000.0).unwrap();
    engine.set_settings(&host.params.settings());
    let sawtooth: Vec<_> = (0..800)
        .map(|at| (at % 100) as f32 / 200.0 - 0.25)
        .collect();
    engine.process_stereo(&mut sawtooth.clone(), &mut sawtooth.clone());

    for (name, state) in VIEWS {
        *host.params.editor_state() = state.into();
        criterion.bench_function(&format!("frame/{name}"), |bencher| {
            bencher.iter(|| {
                feed.input([&sawtooth; 2], &Transport::default());
                feed.tail([&sawtooth; 2]);
                feed.output([&sawtooth; 2], &engine);
                let input = RawInput {
                    screen_rect: Some(Rect::from_min_size(Pos2::ZERO, DEFAULT_SIZE)),
                    ..RawInput::default()
                };
                let mut output = context.run_ui(input, |ui| interface.show(ui));
                output.textures_delta.clear();
                black_box(context.tessellate(output.shapes, output.pixels_per_point))
            });
        });
    }
    criterion.final_summary();
}
