//! A knob's value, which turns into a text field when it is clicked.

use allverb_params::{Param, Values};
use egui::accesskit::Role;
use egui::{Align, Align2, Context, CursorIcon, Id, Key, Popup, Rect, Sense, Ui, WidgetInfo};

use super::{Field, context_menu, control};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::face::Face;
use crate::editor::theme::{self, color, face};

/// A click on the field this soon after it opened is the rest of a double-click.
const DOUBLE_CLICK_SECONDS: f64 = 0.6;

/// Where and how a value is written.
pub struct Value {
    rect: Rect,
    face: Face,
    align: Align,
}

/// A value that is being typed.
#[derive(Clone)]
struct Typing {
    text: String,
    opened: f64,
    /// The knob had the keyboard, and gets it back.
    by_key: bool,
    /// Leaving the text as it was must not round the value to it.
    touched: bool,
    error: Option<String>,
}

/// Opens a parameter's field, from elsewhere than its value.
pub fn start_typing(context: &Context, param: Param) {
    context.data_mut(|data| data.insert_temp(Id::unique(("type", param)), true));
    context.request_repaint();
}

impl Value {
    pub fn new(rect: Rect, face: Face, align: Align) -> Self {
        Self { rect, face, align }
    }

    /// Shows the value, and starts typing if it is clicked or if `by_key` is set.
    pub fn show(&self, ui: &mut Ui, scene: &mut Scene, param: Param, by_key: bool) {
        let name = format!("{param} value");
        let mut field = Field::new(&name);
        field.align = Align::Center;
        let slot = Id::unique(("typing", param));
        if let Some(typing) = ui
            .data_mut(|data| data.remove_temp::<Option<Typing>>(slot))
            .flatten()
        {
            let typing = self.edit(ui, scene, param, field, typing);
            ui.data_mut(|data| data.insert_temp(slot, typing));
            return;
        }

        // The dial is this knob's stop for the Tab key.
        let response = ui.interact(self.rect, slot, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Type {param}")));
        control::drag(&response, scene, param, 1.0);
        control::turn_wheel(&response, scene, param, 1.0);
        context_menu::for_param(&response, scene, param, true);
        if response.hovered() {
            ui.painter()
                .rect_filled(self.rect, theme::RADIUS, color::RAISED);
            ui.set_cursor_icon(CursorIcon::Text);
        }
        self.draw(ui, scene, param);
        let asked = Field::focus_holds(ui)
            && ui.data_mut(|data| data.remove_temp(Id::unique(("type", param)))) == Some(true);
        if by_key || asked || response.clicked() {
            let typing = Typing {
                text: written(scene, param),
                opened: ui.input(|input| input.time),
                by_key,
                touched: false,
                error: None,
            };
            ui.data_mut(|data| data.insert_temp(slot, Some(typing)));
            field.focus(ui);
            ui.request_repaint();
        }
    }

    fn draw(&self, ui: &Ui, scene: &Scene, param: Param) {
        let text = written(scene, param).replace('-', "−");
        let text = text.replace("Triplet", "T").replace("Dotted", "D");
        let align = Align2([self.align, Align::Center]);
        let at = align.pos_in_rect(&self.rect.shrink(5.0));
        let ink = scene.ink(param, color::TEXT);
        self.face.at(ui.painter(), at, align, &text, ink);
    }

    /// Returns what is left to do in the next frame.
    fn edit(
        &self,
        ui: &mut Ui,
        scene: &mut Scene,
        param: Param,
        mut field: Field,
        mut typing: Typing,
    ) -> Option<Typing> {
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
        if !typing.touched && self.is_clicked_again(ui, typing.opened) {
            field.focus(ui);
        }
        if ui.memory(|memory| memory.has_focus(response.id)) {
            return Some(typing);
        }

        let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|i| i.key_pressed(key)));
        if typing.touched && !escape && !typing.text.trim().is_empty() {
            match parse(scene, param, &typing.text) {
                Ok(value) => scene.set(param, value, Span::Once),
                Err(error) if enter => {
                    field.focus(ui);
                    typing.error = Some(error);
                    return Some(typing);
                }
                Err(_) => {}
            }
        }
        if typing.by_key && (enter || escape) {
            ui.memory_mut(|memory| memory.request_focus(Id::unique(param)));
        }
        ui.request_repaint();
        None
    }

    /// egui takes such a click for one beside the field, which was not there in the frame before.
    /// However slow the frames are, the first few count.
    fn is_clicked_again(&self, ui: &Ui, opened: f64) -> bool {
        ui.input(|input| {
            let pointer = &input.pointer;
            let is_over = pointer
                .latest_pos()
                .is_some_and(|at| self.rect.contains(at));
            let last_frame = input.time - f64::from(input.unstable_dt);
            is_over
                && (pointer.any_down() || pointer.any_released())
                && last_frame < opened + DOUBLE_CLICK_SECONDS
        })
    }
}

/// What a knob reads. Feedback reads as the decay that it gives.
pub fn written(scene: &Scene, param: Param) -> String {
    match param {
        Param::FEEDBACK => scene.decay_text(scene.edits.values()),
        _ => param.format(scene.value(param)),
    }
}

/// The inverse of [`written`]. Feedback takes a percentage only with its sign.
pub fn parse(scene: &Scene, param: Param, text: &str) -> Result<f32, String> {
    match param {
        Param::FEEDBACK if !text.contains('%') => seconds(text)
            .map(|seconds| scene.feedback_for(seconds))
            .ok_or_else(|| "Type a time, such as 2.5 s or 800 ms, or a Feedback in %.".into()),
        _ => param.parse(text).map_err(|error| error.to_string()),
    }
}

/// A bare number is seconds, unless no decay lasts that many.
fn seconds(text: &str) -> Option<f32> {
    Values::parse_seconds(text).or_else(|| {
        let number = Values::parse_seconds(&format!("{text} s"))?;
        Some(if number < 100.0 {
            number
        } else {
            number / 1000.0
        })
    })
}
