//! A knob's value, which turns into a text field when it is clicked.

use allverb_dsp::reverb;
use allverb_params::Param;
use egui::accesskit::Role;
use egui::{Align, Align2, CursorIcon, Id, Key, Popup, Rect, Sense, Ui, WidgetInfo, vec2};

use super::{Field, control};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::face::Face;
use crate::editor::theme::{self, color, face};

/// The frequency whose decay Feedback shows and takes.
pub const REFERENCE_HZ: f32 = 500.0;

/// Where and how a value is written.
pub struct Value {
    rect: Rect,
    face: Face,
    align: Align,
}

/// A value that is being typed.
#[derive(Clone)]
struct Typing {
    param: Param,
    text: String,
    /// Leaving the text as it was must not round the value to it.
    touched: bool,
    error: Option<String>,
}

impl Value {
    pub fn new(rect: Rect, face: Face, align: Align) -> Self {
        Self { rect, face, align }
    }

    /// Shows the value, and starts typing if it is clicked or if `start` is set.
    pub fn show(&self, ui: &mut Ui, scene: &mut Scene, param: Param, start: bool) {
        let name = format!("{param} value");
        let mut field = Field::new(&name);
        field.align = Align::Center;
        let slot = Id::unique(("typing", param));
        if let Some(typing) = ui
            .data_mut(|data| data.remove_temp::<Option<Typing>>(slot))
            .flatten()
        {
            let typing = self.edit(ui, scene, field, typing);
            ui.data_mut(|data| data.insert_temp(slot, typing));
            return;
        }

        // The dial is this knob's stop for the Tab key.
        let response = ui.interact(self.rect, slot, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Type {param}")));
        control::drag(&response, scene, param);
        control::turn_wheel(&response, scene, param, 1.0);
        if response.hovered() {
            ui.painter()
                .rect_filled(self.rect, theme::RADIUS, color::RAISED);
            ui.set_cursor_icon(CursorIcon::Text);
        }
        self.draw(ui, scene, param);
        if start || response.clicked() {
            let typing = Typing {
                param,
                text: param.format(scene.value(param)),
                touched: false,
                error: None,
            };
            ui.data_mut(|data| data.insert_temp(slot, Some(typing)));
            field.focus(ui);
            ui.request_repaint();
        }
    }

    fn draw(&self, ui: &Ui, scene: &Scene, param: Param) {
        let (painter, text) = (ui.painter(), scene.text(param));
        let ink = scene.ink(param, color::TEXT);
        if param == Param::FEEDBACK {
            let decay = decay_text(scene);
            let slack = self.face.width(painter, &text) - self.face.width(painter, &decay);
            let (middle, gap) = (self.rect.center() + vec2(slack / 2.0, 0.0), vec2(6.0, 0.0));
            self.face
                .at(painter, middle - gap, Align2::RIGHT_CENTER, &text, ink);
            let ink = scene.ink(param, color::REVERB);
            self.face
                .at(painter, middle + gap, Align2::LEFT_CENTER, &decay, ink);
        } else {
            let align = Align2([self.align, Align::Center]);
            let at = align.pos_in_rect(&self.rect.shrink(5.0));
            self.face.at(painter, at, align, &text, ink);
        }
    }

    /// Returns what is left to do in the next frame.
    fn edit(
        &self,
        ui: &mut Ui,
        scene: &mut Scene,
        mut field: Field,
        mut typing: Typing,
    ) -> Option<Typing> {
        let param = typing.param;
        field.accent = typing
            .error
            .as_ref()
            .map_or(color::NEUTRAL, |_| color::ALERT);
        let response = field.show(ui, self.rect, &mut typing.text);
        if response.changed() {
            (typing.touched, typing.error) = (true, None);
        }
        if let Some(error) = &typing.error {
            Popup::from_response(&response)
                .gap(4.0)
                .width(220.0)
                .show(|ui| {
                    ui.label(face::LABEL.paragraph(error, color::ALERT));
                });
        }
        if ui.memory(|memory| memory.has_focus(response.id)) {
            return Some(typing);
        }

        let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|i| i.key_pressed(key)));
        if typing.touched && !escape && !typing.text.trim().is_empty() {
            match parse(scene, param, &typing.text) {
                Ok(value) => scene.edits.set(param, value, Span::Once),
                Err(error) if enter => {
                    field.focus(ui);
                    typing.error = Some(error);
                    return Some(typing);
                }
                Err(_) => {}
            }
        }
        if enter || escape {
            ui.memory_mut(|memory| memory.request_focus(Id::unique(param)));
        }
        ui.request_repaint();
        None
    }
}

/// The time that the tail takes to fall by 60 dB.
pub fn decay_text(scene: &Scene) -> String {
    match reverb::decay_seconds(&scene.heard.reverb, REFERENCE_HZ, scene.sample_rate_hz) {
        seconds @ ..9.995 => format!("{seconds:.2} s"),
        seconds @ ..1000.0 => format!("{seconds:.1} s"),
        _ => "∞".into(),
    }
}

/// As the table parses it, except that Feedback also takes a decay time.
fn parse(scene: &Scene, param: Param, text: &str) -> Result<f32, String> {
    match (param, seconds(text)) {
        (Param::FEEDBACK, Some(seconds)) => {
            let mut settings = scene.edits.values().to_settings().reverb;
            settings.freeze = false;
            let rate_hz = scene.sample_rate_hz;
            Ok(reverb::feedback_for_decay(
                &settings,
                seconds,
                REFERENCE_HZ,
                rate_hz,
            ))
        }
        _ => param.parse(text).map_err(|error| error.to_string()),
    }
}

/// Reads "2.5 s", "2,5 sec" or "800 ms".
fn seconds(text: &str) -> Option<f32> {
    let text = text.trim().to_lowercase().replace(',', ".");
    let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
    let scale = match unit {
        "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
        "ms" => 0.001,
        _ => return None,
    };
    let number: f32 = number.trim().parse().ok()?;
    (number >= 0.0).then_some(number * scale)
}
