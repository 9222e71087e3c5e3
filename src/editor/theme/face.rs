//! The type scale, and the drawing of text.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FallbackRequest, FontTweak, TextWrapping, VariationCoords};
use egui::text::{LayoutJob, TextFormat};
use egui::{
    Align2, Color32, Context, FontData, FontDefinitions, FontFamily, FontId, FontProvider, Galley,
    Painter, Pos2, Rect, RichText,
};
use egui_system_font_provider::SystemFontProvider;

/// A size and weight of Inter.
#[derive(Clone, Copy)]
pub struct Face {
    size: f32,
    weight: f32,
    tracking: f32,
}

/// The product's name.
pub const WORDMARK: Face = Face::new(19.0, 640.0, -0.2);
/// The value of a large knob.
pub const FIGURE: Face = Face::new(17.0, 560.0, 0.0);
/// Module names and dialog titles.
pub const TITLE: Face = Face::new(14.0, 600.0, 0.0);
/// Values, buttons and entries of lists.
pub const BODY: Face = Face::new(12.5, 500.0, 0.0);
/// The names of controls, and running text.
pub const LABEL: Face = Face::new(11.5, 430.0, 0.0);
/// The title of a large knob, set in capitals.
pub const LEAD: Face = Face::new(11.5, 640.0, 1.1);
/// Headings, set in capitals.
pub const HEADING: Face = Face::new(10.0, 620.0, 1.1);
/// The marks on a display's handles.
pub const MARK: Face = Face::new(10.5, 680.0, 0.0);
/// The numbers on axes.
pub const AXIS: Face = Face::new(10.0, 430.0, 0.0);

impl Face {
    const fn new(size: f32, weight: f32, tracking: f32) -> Self {
        Self {
            size,
            weight,
            tracking,
        }
    }

    /// The size alone, for egui's text fields, which take the font's default weight.
    pub fn font(self) -> FontId {
        FontId::proportional(self.size)
    }

    fn job(self, text: &str, color: Color32) -> LayoutJob {
        let format = TextFormat {
            extra_letter_spacing: self.tracking,
            coords: VariationCoords::new([(b"wght", self.weight)]),
            ..TextFormat::simple(self.font(), color)
        };
        LayoutJob::single_section(text.to_owned(), format)
    }

    fn line(self, painter: &Painter, text: &str, color: Color32, width: f32) -> Arc<Galley> {
        painter.layout_job(LayoutJob {
            wrap: TextWrapping::truncate_at_width(width),
            break_on_newline: false,
            ..self.job(text, color)
        })
    }

    /// The width of one line.
    pub fn width(self, painter: &Painter, text: &str) -> f32 {
        let galley = self.line(painter, text, Color32::WHITE, f32::INFINITY);
        galley.size().x
    }

    /// Draws one line at a point, and returns the space that it took.
    pub fn at(
        self,
        painter: &Painter,
        at: Pos2,
        align: Align2,
        text: &str,
        color: Color32,
    ) -> Rect {
        let galley = self.line(painter, text, color, f32::INFINITY);
        let rect = align.anchor_size(at, galley.size());
        painter.galley(rect.min, galley, color);
        rect
    }

    /// Draws one line inside `room`, shortened with an ellipsis if it is too long.
    pub fn within(
        self,
        painter: &Painter,
        room: Rect,
        align: Align2,
        text: &str,
        color: Color32,
    ) -> Rect {
        let galley = self.line(painter, text, color, room.width());
        let rect = align.align_size_within_rect(galley.size(), room);
        painter.galley(rect.min, galley, color);
        rect
    }

    /// Running text, wrapped to a width.
    pub fn wrapped(self, painter: &Painter, text: &str, color: Color32, width: f32) -> Arc<Galley> {
        let mut job = self.paragraph(text, color);
        job.wrap.max_width = width;
        painter.layout_job(job)
    }

    /// Running text for `Ui::label`, which wraps it.
    pub fn paragraph(self, text: &str, color: Color32) -> LayoutJob {
        let mut job = self.job(text, color);
        job.sections[0].format.line_height = Some((self.size * 1.4).round());
        job
    }

    /// The hint of an empty text field.
    pub fn hint(self, text: &str) -> RichText {
        let hint = RichText::new(text).font(self.font());
        hint.color(super::color::TEXT_FAINT)
    }
}

pub(super) fn install(context: &Context) {
    let inter = FontData::from_static(damascene_fonts_inter::INTER_VARIABLE).tweak(FontTweak {
        // Inter has no hints of its own, and the automatic ones distort its figures.
        hinting: Some(false),
        ..FontTweak::default()
    });
    let mut fonts = FontDefinitions::empty();
    fonts.font_data.insert("Inter".into(), Arc::new(inter));
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.insert(family, vec!["Inter".into()]);
    }
    context.set_fonts(fonts);

    // Listing the system's fonts is slow, so it waits for a character that Inter lacks.
    let system = LazyLock::new(SystemFontProvider::new);
    let fallback = move |request: &FallbackRequest<'_>| system.font_for(request);
    context.add_font_provider(Arc::new(fallback));
}
