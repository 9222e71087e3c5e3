//! The mouse and the keyboard.

use allverb_params::Param;
use egui::{Event, Key, PointerButton, Pos2, Vec2};

use super::{FRAME_SECONDS, Rig};

impl Rig {
    pub fn move_to(&mut self, point: Pos2) {
        self.pointer = point;
        self.send(Event::PointerMoved(point));
    }

    pub fn move_by(&mut self, offset: Vec2) {
        self.move_to(self.pointer + offset);
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str) {
        self.move_to(self.rect(name).center());
    }

    pub fn queue_button(&mut self, pressed: bool) {
        self.queue(PointerButton::Primary, pressed);
    }

    fn queue(&mut self, button: PointerButton, pressed: bool) {
        self.harness.input_mut().events.push(Event::PointerButton {
            pos: self.pointer,
            button,
            pressed,
            modifiers: self.modifiers,
        });
    }

    pub fn button(&mut self, pressed: bool) {
        self.queue_button(pressed);
        self.wait(FRAME_SECONDS);
    }

    /// Presses and releases within one frame, as a touchpad does.
    pub fn tap(&mut self, name: &str) {
        self.hover(name);
        self.queue_button(true);
        self.button(false);
        self.settle();
    }

    /// Clicks some times in quick succession, after a pause.
    pub fn click_at(&mut self, point: Pos2, times: usize) {
        self.wait(1.0);
        self.move_to(point);
        for pressed in [true, false].repeat(times) {
            self.button(pressed);
        }
        self.settle();
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) {
        self.click_at(self.rect(name).center(), 1);
    }

    #[track_caller]
    pub fn right_click(&mut self, name: &str) {
        self.hover(name);
        for pressed in [true, false] {
            self.queue(PointerButton::Secondary, pressed);
            self.wait(FRAME_SECONDS);
        }
        self.settle();
    }

    /// Clicks without waiting for the editor to come to rest.
    #[track_caller]
    pub fn press(&mut self, name: &str) {
        self.wait(1.0);
        self.hover(name);
        self.button(true);
        self.button(false);
        self.wait(FRAME_SECONDS);
    }

    /// Drags from the middle of a control, in several moves.
    #[track_caller]
    pub fn drag(&mut self, name: &str, offset: Vec2) {
        self.hover(name);
        self.button(true);
        for _ in 0..3 {
            self.move_by(offset / 3.0);
        }
        self.button(false);
        self.settle();
    }

    /// Turns the wheel up, notch by notch, over a control.
    #[track_caller]
    pub fn wheel(&mut self, name: &str, notches: i8) {
        self.hover(name);
        for _ in 0..notches.abs() {
            self.send(Event::MouseWheel {
                unit: egui::MouseWheelUnit::Line,
                delta: egui::vec2(0.0, notches.signum().into()),
                modifiers: self.modifiers,
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
            });
        }
        self.settle();
    }

    pub fn shift(&mut self, shift: bool) {
        self.modifiers.shift = shift;
        self.send(Event::ModifiersChanged(self.modifiers));
    }

    pub fn key(&mut self, key: Key) {
        self.queue_key(key);
        self.settle();
    }

    /// Presses a key without waiting for the editor to come to rest.
    pub fn queue_key(&mut self, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: self.modifiers,
            });
        }
    }

    #[track_caller]
    pub fn focus(&mut self, name: &str) {
        self.node(name).focus();
        self.settle();
        self.settle();
    }

    pub fn write(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
        self.settle();
    }

    /// Clicks a knob's value, types over it and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, param: Param, text: &str) {
        self.click(&format!("Type {param}"));
        self.write(text);
        self.key(Key::Enter);
    }
}
