use std::fs;

use allverb_params::{Param, Values};
use allverb_presets::{Library, LibraryError, Overwrite, Preset};
use tempfile::TempDir;

fn library() -> (TempDir, Library) {
    let home = TempDir::new().unwrap();
    let library = Library::new(home.path().join("not").join("yet"));
    (home, library)
}

fn library_with(files: &[(&str, &str)]) -> (TempDir, Library) {
    let (home, library) = library();
    for (name, text) in files {
        let path = library.folder().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    (home, library)
}

fn preset(name: &str, mix: f32) -> Preset {
    let mut values = Values::default();
    values.set(Param::MIX, mix);
    Preset::new(name, &values)
}

fn names(library: &Library) -> Vec<String> {
    let presets = library.list().presets.into_iter();
    presets.map(|user| user.preset.name).collect()
}

fn file_count(library: &Library) -> usize {
    fs::read_dir(library.folder()).unwrap().count()
}

#[test]
fn a_missing_folder_is_empty_and_stays_missing() {
    let (_home, library) = library();
    let listing = library.list();
    assert!(listing.presets.is_empty() && listing.errors.is_empty());
    assert!(!library.folder().exists());
}

#[test]
fn any_name_is_text_and_stays_in_the_folder() {
    let (_home, library) = library();
    let long = "ホール".repeat(200);
    let awkward = [
        "AC/DC",
        "AC\\DC",
        "AC_DC",
        "..",
        ".",
        "../up",
        "/root",
        "C:\\x",
        "CON",
        "nul",
        "com1",
        "LPT²",
        "aux.toml",
        ".hidden",
        "dot.",
        "a*?<>|:\"",
        "two\nlines",
        "zero\0",
        "Зал",
        "قاعة",
        "🎸",
        "'''",
        "a = b # c",
        &long,
    ];
    for name in awkward {
        let saved = library.save(&preset(name, 0.5), Overwrite::No).unwrap();
        assert_eq!(saved.preset, preset(name, 0.5));
        assert_eq!(saved.path.parent(), Some(library.folder()));
        let stem = saved.path.file_stem().unwrap().to_str().unwrap();
        assert!(!stem.contains(|c: char| c.is_control() || "./\\*?<>|:\"".contains(c)));
        assert!(!["CON", "nul", "com1", "LPT²"].contains(&stem));
    }
    assert_eq!(names(&library).len(), awkward.len());
    assert_eq!(file_count(&library), awkward.len());
}

#[test]
fn a_blank_or_endless_name_is_refused() {
    let (_home, library) = library();
    let save = |name: &str| library.save(&preset(name, 0.5), Overwrite::No);
    assert!(matches!(save(" \t"), Err(LibraryError::NoName)));
    assert!(matches!(
        save(&"a".repeat(1_000_000)),
        Err(LibraryError::TooLarge)
    ));
}

#[test]
fn saving_overwrites_only_when_asked() {
    let (_home, library) = library();
    let first = library.save(&preset("Hall", 0.1), Overwrite::No).unwrap();
    let refused = library.save(&preset("HALL ", 0.2), Overwrite::No);
    assert!(matches!(refused, Err(LibraryError::NameTaken(name)) if name == "Hall"));
    assert_eq!(library.list().presets, [first]);

    library.save(&preset("Hall", 0.2), Overwrite::Yes).unwrap();
    assert_eq!(library.list().presets[0].preset, preset("Hall", 0.2));
    assert_eq!(file_count(&library), 1);
}

#[test]
fn a_reader_never_sees_half_a_save() {
    let (_home, library) = library();
    let path = library
        .save(&preset("Hall", 0.0), Overwrite::No)
        .unwrap()
        .path;
    std::thread::scope(|scope| {
        let saver = scope.spawn(|| {
            for step in 0..20 {
                // Windows may refuse to replace a file that is open; that loses nothing either.
                let _ = library.save(&preset("Hall", step as f32 / 20.0), Overwrite::Yes);
            }
        });
        while !saver.is_finished() {
            if let Ok(bytes) = fs::read(&path) {
                assert!(bytes.ends_with(b"\n") && Preset::parse(&bytes).is_ok());
            }
        }
    });
    assert_eq!(file_count(&library), 1);
}

#[test]
fn bad_files_are_named_left_alone_and_hide_nothing() {
    let huge = " ".repeat(1_000_001);
    let bad = [
        ("Huge.toml", huge.as_str()),
        ("Newer.toml", "format = 2\nname = 'Newer'"),
        ("Typo.toml", "name = 'Typo'\nmixx = 5"),
    ];
    let others = [
        ("Unnamed.TOML", "mix = 5"),
        ("Pack/b.toml", "name = 'Packed'"),
        ("._Unnamed.toml", "\0"),
        ("notes.txt", "hello"),
    ];
    let (_home, library) = library_with(&[&bad[..], &others].concat());
    assert_eq!(names(&library), ["Packed", "Unnamed"]);

    let errors = library.list().errors;
    assert_eq!(errors.len(), bad.len());
    assert!(errors[2].to_string().contains("Typo.toml, line 2: "));
    for ((file, text), error) in bad.into_iter().zip(errors) {
        assert!(error.to_string().contains(file), "{error}");
        let same_name = preset(file.trim_end_matches(".toml"), 0.5);
        library.save(&same_name, Overwrite::Yes).unwrap();
        assert_eq!(
            fs::read_to_string(library.folder().join(file)).unwrap(),
            text
        );
    }
}

#[test]
fn renaming_keeps_comments_and_takes_no_other_presets_name() {
    let (_home, library) = library_with(&[
        ("a.toml", "# From the tour\nname = 'A' # short\nmix = 5\n"),
        ("b.toml", "mix = 6\n"),
    ]);
    let [a, b] = library.list().presets.try_into().unwrap();
    assert!(matches!(
        library.rename(&a, "B"),
        Err(LibraryError::NameTaken(_))
    ));

    let renamed = library.rename(&a, "C/D").unwrap();
    assert_eq!(
        fs::read_to_string(&renamed.path).unwrap(),
        "# From the tour\nname = \"C/D\" # short\nmix = 5\n"
    );
    library.rename(&b, "B").unwrap();
    assert_eq!(names(&library), ["B", "C/D"]);

    library.delete(&renamed).unwrap();
    library.delete(&renamed).unwrap();
    assert_eq!(names(&library), ["B"]);
    assert_eq!(file_count(&library), 1);
}

#[test]
fn a_folder_that_cannot_be_made_is_named() {
    let (home, library) = library();
    fs::write(home.path().join("not"), "a file in the way").unwrap();
    let error = library
        .save(&preset("Hall", 0.5), Overwrite::No)
        .unwrap_err();
    assert!(error.to_string().contains("yet"), "{error}");
}

#[test]
fn a_discarded_preset_comes_back_whole_and_replaces_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let library = Library::new(folder.path());
    let save = |mix| {
        let mut values = Values::default();
        values.set(Param::MIX, mix);
        library
            .save(&Preset::new("Hall", &values), Overwrite::No)
            .unwrap()
    };
    let [first, second] = [0.1, 0.2].map(|mix| library.discard(&save(mix)).unwrap());
    assert_eq!(
        (library.list().presets.len(), library.deleted().len()),
        (0, 2)
    );
    assert_eq!(library.restore(&first).unwrap().preset, first.preset);
    let numbered = library.restore(&second).unwrap().preset;
    assert_eq!(
        (&*numbered.name, numbered.values()),
        ("Hall 2", second.preset.values())
    );
    assert_eq!(
        (library.list().presets.len(), library.deleted().len()),
        (2, 0)
    );
}

#[test]
fn a_star_belongs_to_one_preset_and_follows_a_new_name() {
    use allverb_presets::Origin::{Factory, User};

    let folder = tempfile::tempdir().unwrap();
    let library = Library::new(folder.path());
    let own = library
        .save(&Preset::new("Jet", &Values::default()), Overwrite::No)
        .unwrap();
    library.set_favourite(User, "Jet", true).unwrap();
    library.rename(&own, "Зал").unwrap();
    let starred = [(User, "Зал"), (User, "Jet"), (Factory, "Зал")];
    let starred = starred.map(|(origin, name)| library.favourites().contains(origin, name));
    assert_eq!(starred, [true, false, false]);
    assert!(library.list().errors.is_empty());
}
