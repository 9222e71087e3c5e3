//! One-line text fields.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Color32, Context, EventFilter, Frame, Id, Margin, Rect, Response, Stroke, StrokeKind,
};
use egui::{TextEdit, Ui, UiBuilder};

use crate::editor::theme::{self, Icon, color, face};

/// A one-line text field.
pub struct Field<'a> {
    /// Its accessible name, which also tells it from the others.
    pub name: &'a str,
    /// What it shows while empty.
    pub hint: &'a str,
    /// Drawn before the text.
    pub icon: Option<Icon>,
    /// Where the text sits.
    pub align: Align,
    /// The colour of its edge while it has the focus.
    pub accent: Color32,
    /// Where typing and pasting stop.
    pub most_characters: usize,
}

impl<'a> Field<'a> {
    /// A plain field.
    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            hint: "",
            icon: None,
            align: Align::Min,
            accent: color::NEUTRAL,
            most_characters: 200,
        }
    }

    /// The id that has the focus while the field is typed in.
    pub fn id(&self) -> Id {
        Id::unique(("field", self.name))
    }

    /// Gives the field the focus with all its text selected, so that typing replaces it.
    pub fn focus(&self, context: &Context) {
        let mut state = TextEdit::load_state(context, self.id()).unwrap_or_default();
        let all = CCursorRange::two(CCursor::new(0), CCursor::new(usize::MAX >> 1));
        state.cursor.set_char_range(Some(all));
        TextEdit::store_state(context, self.id(), state);
        context.memory_mut(|memory| memory.request_focus(self.id()));
    }

    /// Whether a focus given in this frame lasts. A tap on a touchpad presses and releases within
    /// one frame, and its press takes the focus from the field that its release has opened.
    pub fn focus_holds(ui: &Ui) -> bool {
        !ui.is_sizing_pass() && !ui.input(|input| input.pointer.any_pressed())
    }

    /// Shows the field.
    pub fn show(&self, ui: &mut Ui, rect: Rect, text: &mut String) -> Response {
        let focused = ui.memory(|memory| memory.has_focus(self.id()));
        let edge = Stroke::new(1.0, if focused { self.accent } else { color::TRACK });
        let painter = ui.painter();
        painter.rect(rect, theme::RADIUS, color::WELL, edge, StrokeKind::Inside);
        let inset = if self.align == Align::Center { 2 } else { 9 };
        let mut margin = Margin::symmetric(inset, 0);
        if let Some(icon) = self.icon {
            let center = rect.left_center() + egui::vec2(16.0, 0.0);
            icon.draw(painter, center, color::TEXT_FAINT);
            margin.left = 30;
        }
        let edit = TextEdit::singleline(text)
            .id(self.id())
            .frame(Frame::new().inner_margin(margin))
            .font(face::BODY.font())
            .text_color(color::TEXT)
            .hint_text(face::BODY.hint(self.hint))
            .align(egui::Align2([self.align, Align::Center]))
            .event_filter(EventFilter {
                horizontal_arrows: true,
                vertical_arrows: true,
                ..EventFilter::default()
            })
            .char_limit(self.most_characters)
            .desired_width(rect.width())
            .min_size(rect.size());
        let mut inside = ui.new_child(UiBuilder::new().max_rect(rect));
        inside.add(edit).accessible_name(self.name)
    }
}
