//! Whatever size the host gives, everything shows and there is a way back.

use allverb::editor::DEFAULT_SIZE;
use egui::{ViewportId, vec2};

use crate::legibility::assert_legible;
use crate::support::{Rig, pages};

fn choose(rig: &mut Rig, zoom: &str) {
    rig.click("Zoom");
    rig.click(zoom);
    rig.move_to(egui::Pos2::ZERO);
    rig.settle();
}

#[test]
fn everything_shows_in_any_window() {
    let windows = [
        (500, 400),
        (675, 405),
        (901, 1400),
        (2560, 541),
        (3840, 2160),
    ];
    for (page, zoom) in pages().into_iter().zip([1.0, 2.0, 0.75, 1.25]) {
        let mut rig = Rig::new("reverb");
        let mut state = page;
        state["zoom"] = zoom.into();
        rig.load(state);
        for (width, height) in windows {
            rig.window = vec2(width as f32, height as f32);
            rig.settle();
            assert_eq!(rig.window.x, width as f32, "the editor fights its host");
            assert_legible(&rig);
        }
    }
}

#[test]
fn a_refused_zoom_leaves_everything_in_view_and_is_not_asked_for_for_ever() {
    let mut rig = Rig::new("reverb");
    rig.ignored_resizes = usize::MAX;
    choose(&mut rig, "150%");
    assert_eq!(rig.window, DEFAULT_SIZE);
    assert_legible(&rig);
}

#[test]
fn a_lost_request_is_made_again() {
    let mut rig = Rig::new("reverb");
    for (zoom, factor) in [("125%", 1.25), ("100%", 1.0)] {
        rig.ignored_resizes = 2;
        choose(&mut rig, zoom);
        assert_eq!(
            (rig.window, rig.harness.ctx.zoom_factor()),
            (DEFAULT_SIZE * factor, factor)
        );
    }
}

#[test]
fn a_zoom_stays_on_the_screen_and_leads_back_to_the_same_size() {
    let (mut rig, screen) = (Rig::new("reverb"), vec2(1920.0, 1080.0));
    let viewport = rig.harness.input_mut().viewports.get_mut(&ViewportId::ROOT);
    viewport.unwrap().monitor_size = Some(screen);
    choose(&mut rig, "200%");
    assert!(rig.window.y > 900.0 && (screen - rig.window).min_elem() > 0.0);
    assert_legible(&rig);
    choose(&mut rig, "100%");
    assert_eq!(rig.window, DEFAULT_SIZE);
    rig.drag("Resize", vec2(-150.0, -150.0));
    assert!(rig.harness.ctx.zoom_factor() < 0.9);
    choose(&mut rig, "Default size");
    assert_eq!(rig.window, DEFAULT_SIZE);
}
