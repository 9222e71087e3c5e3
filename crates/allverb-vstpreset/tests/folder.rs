//! The copies follow the presets, and leave other files alone. The bundles' tests load them.

use std::fs;

use allverb_params::Values;
use allverb_presets::{Library, Overwrite, Preset, factory};
use allverb_vstpreset::Folder;

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names = Vec::from_iter(names.map(|name| name.replace(".vstpreset", "")));
    names.sort();
    names
}

#[test]
fn the_copies_follow_the_library() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::new(home.path().join("copies"));
    let library = Library::new(home.path().join("own"));
    let save = |name| library.save(&Preset::new(name, &Values::default()), Overwrite::No);
    let [mine, _] = ["Mine", "Concert Hall"].map(|name| save(name).unwrap());
    folder.mirror_library(&library).unwrap();
    assert_eq!(names(&folder), ["Concert Hall (User)", "Mine"]);

    library.rename(&mine, "Café").unwrap();
    folder.mirror_library(&library).unwrap();
    assert_eq!(names(&folder), ["Café", "Concert Hall (User)"]);

    folder.mirror_factory().unwrap();
    assert_eq!(names(&folder).len(), factory().len() + 2);
    folder.remove_copies().unwrap();
    assert!(!folder.path().exists());
}

#[test]
fn a_file_that_a_host_saved_is_never_touched() {
    let home = tempfile::tempdir().unwrap();
    let folder = Folder::new(home.path());
    let theirs = home.path().join("Concert Hall.vstpreset");
    fs::write(&theirs, "saved by a host").unwrap();
    for _ in 0..2 {
        folder.mirror_factory().unwrap();
        assert_eq!(names(&folder).len(), factory().len() + 1);
    }
    folder.remove_copies().unwrap();
    assert_eq!(names(&folder), ["Concert Hall"]);
    assert_eq!(fs::read_to_string(theirs).unwrap(), "saved by a host");
}
