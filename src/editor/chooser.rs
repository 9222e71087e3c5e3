//! The dialog that chooses an audio file. It is drawn in the window: a desktop's own dialog may be
//! missing, may open behind the host, and cannot be closed when the plugin is.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use egui::{Align2, Key, Ui, vec2};

use super::jobs::Worker;
use super::layout::{Cut, row, scrolling};
use super::theme::{CONTROL_HEIGHT, Icon, color, face};
use super::widgets::{self, Button, Field};

/// Where any instance last looked.
static LAST_FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

/// One line of a folder's listing. Folders come first, and then names in either case.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    is_file: bool,
    lowercase: String,
    name: String,
    path: PathBuf,
}

/// An open dialog.
pub struct Chooser {
    folder: PathBuf,
    typed: String,
    /// A drive may be slow to answer.
    reading: Option<Worker<Vec<Item>>>,
    items: Result<Vec<Item>, String>,
    /// The field has been given the focus.
    settled: bool,
}

impl Chooser {
    pub fn new() -> Self {
        let last = LAST_FOLDER.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = last.clone().or_else(std::env::home_dir).unwrap_or_default();
        drop(last);
        Self::at(folder)
    }

    fn at(folder: PathBuf) -> Self {
        *LAST_FOLDER.lock().unwrap_or_else(PoisonError::into_inner) = Some(folder.clone());
        let listed = folder.clone();
        Self {
            typed: folder.to_string_lossy().into(),
            folder,
            reading: Some(Worker::start(move |_| list(&listed))),
            items: Ok(Vec::new()),
            settled: false,
        }
    }

    /// Returns the file once one is chosen.
    pub fn show(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        if let Some(worker) = self.reading.take_if(|worker| worker.is_finished()) {
            self.items = worker.finish();
        } else if self.reading.is_some() {
            ui.request_repaint_after_secs(0.03);
        }
        ui.set_width(520.0);
        let (title, heading) = ("Choose a room's impulse response", row(ui, 30.0));
        face::TITLE.within(ui.painter(), heading, Align2::LEFT_TOP, title, color::TEXT);
        let mut chosen = self.path_row(ui);
        ui.add_space(8.0);
        let area = row(ui, 11.0 * CONTROL_HEIGHT);
        scrolling(ui, &self.folder, area, |ui| {
            chosen = self.listing(ui).or(chosen.take());
        });
        ui.add_space(8.0);
        let mut footer = row(ui, 30.0);
        if Button::new("Cancel", "Changes nothing.").show(ui, footer.cut_right(88.0, 8.0)) {
            ui.close();
        }
        let (hint, ink) = ("You can also drop a file on the window.", color::TEXT_FAINT);
        face::LABEL.within(ui.painter(), footer, Align2::LEFT_CENTER, hint, ink);

        match chosen? {
            (path, true) => return Some(path),
            (folder, false) => *self = Self::at(folder),
        }
        ui.request_repaint();
        None
    }

    /// Returns a path to go to, and whether it is a file.
    fn path_row(&mut self, ui: &mut Ui) -> Option<(PathBuf, bool)> {
        let mut rect = row(ui, 30.0);
        let up = Button::icon(Icon::Up, "Parent folder", "Goes up one folder.");
        // Above a drive of Windows is the empty path, which lists the drives.
        let above = self
            .folder
            .parent()
            .or(cfg!(windows).then_some(Path::new("")));
        let up = up
            .enabled(above.is_some())
            .show(ui, rect.cut_left(30.0, 6.0));
        let mut field = Field::new("Path");
        field.most_characters = 4096;
        if !self.settled {
            field.focus(ui);
            self.settled = Field::focus_holds(ui);
        }
        let left = field.show(ui, rect, &mut self.typed).lost_focus();
        if left && ui.input(|input| input.key_pressed(Key::Enter)) {
            // Windows copies paths with quotes around them.
            let path = self.folder.join(self.typed.trim().trim_matches('"'));
            let is_file = path.is_file();
            return Some((path, is_file));
        }
        above.filter(|_| up).map(|folder| (folder.into(), false))
    }

    fn listing(&self, ui: &mut Ui) -> Option<(PathBuf, bool)> {
        let items = match &self.items {
            Ok(items) if !items.is_empty() || self.reading.is_some() => items,
            Ok(_) => {
                ui.label(face::BODY.paragraph("There are no audio files here.", color::TEXT_SOFT));
                return None;
            }
            Err(error) => {
                ui.label(face::BODY.paragraph(error, color::ALERT));
                return None;
            }
        };
        let mut chosen = None;
        for (index, item) in items.iter().enumerate() {
            let rect = row(ui, CONTROL_HEIGHT);
            if !ui.is_rect_visible(rect) {
                continue;
            }
            let response = widgets::entry(ui, rect, index, &item.name, false);
            let (icon, ink) = match item.is_file {
                true => (Icon::Ripple, color::REVERB),
                false => (Icon::Folder, color::TEXT_FAINT),
            };
            icon.draw(ui.painter(), rect.left_center() + vec2(14.0, 0.0), ink);
            // The second click of a double-click would land in the next folder.
            if response.clicked() && !response.double_clicked() {
                chosen = Some((item.path.clone(), item.is_file));
            }
        }
        chosen
    }
}

fn list(folder: &Path) -> Result<Vec<Item>, String> {
    let paths: Vec<PathBuf> = if folder.as_os_str().is_empty() {
        ('A'..='Z')
            .map(|drive| format!("{drive}:\\").into())
            .collect()
    } else {
        let entries = std::fs::read_dir(folder);
        let entries = entries.map_err(|error| format!("Cannot open this folder: {error}."))?;
        entries.flatten().map(|entry| entry.path()).collect()
    };
    let mut items: Vec<_> = paths.into_iter().filter_map(item).collect();
    items.sort();
    Ok(items)
}

/// Leaves out what is hidden, and files that are not audio.
fn item(path: PathBuf) -> Option<Item> {
    let name = path.file_name().unwrap_or(path.as_os_str());
    let name = name.to_string_lossy().into_owned();
    let (lowercase, is_file) = (name.to_lowercase(), !path.is_dir());
    let extension = lowercase.rsplit_once('.').unwrap_or_default().1;
    let is_listed = !is_file || allverb_audio::EXTENSIONS.contains(&extension);
    (is_listed && !name.starts_with('.')).then_some(Item {
        is_file,
        lowercase,
        name,
        path,
    })
}
