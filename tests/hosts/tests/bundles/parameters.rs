//! How the parameters appear in a host, and in the manual.

use std::collections::BTreeSet;

use allverb_hosts::{Build, Event, Format, Instance};
use allverb_params::{Group, Kind, Param};

use crate::support::{bundle_with, in_both_formats, repository_file, values};

#[test]
fn parameters_are_automatable_and_grouped_by_module() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        assert_eq!(instance.param_count() as usize, Param::COUNT);
        let mut info = |param: Param| instance.param_info(param.index() as u32).unwrap();
        for param in Param::ALL {
            let info = info(param);
            assert!(
                info.is_automatable && info.group.starts_with(param.group().name()),
                "{info:?}"
            );
            assert_eq!(info.is_bypass, param == Param::BYPASS);
        }
        assert_eq!(info(Param::MIX).group, "Reverb");
        assert_eq!(info(Param::BANDS[2].q).group, "Phase EQ/Band 3");
    });
}

#[test]
fn choices_are_menus() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        for param in Param::ALL {
            let is_menu = instance.param_info(param.index() as u32).unwrap().is_menu;
            assert_eq!(is_menu, matches!(param.kind(), Kind::Choice(_)), "{param}");
        }
    });
}

#[test]
fn a_clap_host_reads_whole_steps() {
    let mut instance = Instance::new(Build::Bundle, Format::Clap);
    for param in Param::ALL {
        let Some(steps) = param.step_count() else {
            continue;
        };
        let default = f64::from(param.default() - param.range().start());
        for step in 0..=steps {
            let position = step as f32 / steps as f32;
            instance.flush(&[(0, Event::Set(param, position))]);
            let text = instance.text(param, position);
            let expected = [default, step as f64, step as f64];
            assert_eq!(
                instance.clap().raw_values(param, &text),
                expected,
                "{param}"
            );
        }
    }
}

#[test]
fn feedback_takes_a_decay_time_at_the_present_size() {
    in_both_formats(|format| {
        for (delay, typed) in [("100 %", "2.5 s"), ("50 %", "2,5 s"), ("200 %", "2500 ms")] {
            let mut values = values(&[(Param::DELAY, delay)]);
            let position = bundle_with(format, &values).parse(Param::FEEDBACK, typed);
            values.set(
                Param::FEEDBACK,
                Param::FEEDBACK.from_position(position.unwrap()),
            );
            assert!(
                (values.decay_seconds(48_000.0) - 2.5).abs() < 0.005,
                "{values:?}"
            );
        }
    });
}

#[test]
fn every_parameter_is_on_a_remote_control_page() {
    let mut instance = Instance::new(Build::Bundle, Format::Clap);
    let ids = Param::ALL.map(|param| instance.param_info(param.index() as u32).unwrap().id);
    let pages = instance.remote_pages();
    assert_eq!(pages[0].name, "Reverb/Main");
    let main_knobs = [Param::FEEDBACK, Param::DELAY, Param::MIX];
    assert_eq!(
        pages[0].ids[..3],
        main_knobs.map(|param| ids[param.index()])
    );
    let on_pages = BTreeSet::from_iter(pages.into_iter().flat_map(|page| page.ids));
    assert_eq!(on_pages, BTreeSet::from(ids));
}

#[test]
fn typed_values_are_read_as_people_mean_them() {
    let cases = [
        (Param::PHASER_RATE, "0,5", "0.5 Hz"),
        (Param::PHASER_RATE, ".5", "0.5 Hz"),
        (Param::HIGH_CUT, "8k", "8 kHz"),
        (Param::HIGH_CUT, "1.2 kHz", "1.2 kHz"),
        (Param::HIGH_CUT, "1,000 Hz", "1 kHz"),
        (Param::HIGH_CUT, "off", "Off"),
        (Param::PRE_DELAY, "0.02 s", "20 ms"),
        (Param::MIX, "50", "50 %"),
        (Param::ALLPASS, "TRUE", "True"),
        (Param::FREEZE, "TRUE", "On"),
        (Param::OUTPUT, "\u{2212}6\u{a0}dB", "-6 dB"),
    ];
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        for (param, typed, shown) in cases {
            let position = instance.parse(param, typed).expect(typed);
            assert_eq!(instance.text(param, position), shown);
        }
        for param in Param::ALL {
            for junk in ["", "nan", "loud", "1.2.3", "%"] {
                assert_eq!(instance.parse(param, junk), None, "{param} took {junk:?}");
            }
        }
    });
}

#[test]
fn shown_text_parses_back_to_the_same_text() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        for param in Param::ALL {
            for step in 0..=97 {
                let text = instance.text(param, step as f32 / 97.0);
                let position = instance.parse(param, &text).expect(&text);
                assert_eq!(instance.text(param, position), text, "{param}");
            }
        }
    });
}

/// One module's section of the manual. The four bands share their rows.
fn manual_section(group: Group) -> String {
    let row = |param: Param| {
        let (mut name, mut id) = (param.name().to_owned(), param.id().to_owned());
        let mut defaults = vec![param.format(param.default())];
        let bands = Param::BANDS.map(|band| [&band.all()[..], &[band.route]].concat());
        if let Some(place) = bands[0].iter().position(|&own| own == param) {
            (name, id) = (name.replace('1', "N"), id.replace('1', "N"));
            let in_each_band = bands.map(|band| band[place]);
            defaults = in_each_band
                .map(|param| param.format(param.default()))
                .into();
            defaults.dedup();
        }
        let (range, default, help) = (param.range_text(), defaults.join(", "), param.help());
        format!("| {name} | `{id}` | {range} | {default} | {help} |\n")
    };
    let params = group
        .params()
        .filter(|param| param.band_number() <= Some(1));
    let heading = "| Name | Id | Range | Default | What it does |\n|---|---|---|---|---|";
    format!(
        "## {}\n\n{heading}\n{}\n",
        group.name(),
        String::from_iter(params.map(row))
    )
}

#[test]
fn the_manual_lists_the_parameters_as_they_are() {
    let manual = std::fs::read_to_string(repository_file("docs/parameters.md")).unwrap();
    let sections = String::from_iter(Group::ALL.map(manual_section));
    assert!(
        manual.contains(&sections),
        "docs/parameters.md should have:\n\n{sections}"
    );
}
