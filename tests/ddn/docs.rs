//! The manual's examples, run. `UPDATE_DOCS=1 cargo test` takes the README's screen afresh.

use std::f64::consts::PI;

use crate::support::*;

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{name}")).unwrap()
}

/// The fenced blocks of one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let opening = format!("```{language}\n");
    page.split(&opening).skip(1).map(|rest| rest.split_once("```").unwrap().0.to_owned()).collect()
}

#[test]
fn the_tutorial_draws_the_plate_that_it_describes() {
    let folder = Folder::new();
    folder.write("plate.keys", blocks(&page("docs/tutorial.md"), "keys").concat());
    folder.ddn(&["replay", "plate.keys", "--size", "80x24"]).succeeds();
    let info = folder.info("plate.dxf");
    assert_eq!(info["types"], serde_json::json!({"arc": 2, "circle": 3, "line": 5}));
    assert_near(&extents(&info), &[0.0, -5.0, 0.0, 120.0, 85.0, 0.0]);
    let printed = folder
        .run("PRINT/LENGTH(#3), LENGTH(#5), X(BORE), Y(BORE)", &["--open", "parts.tape3"])
        .succeeds();
    assert_near(&numbers_in(&printed), &[90.0, 7.5 * PI, 60.0, 45.0]);
}

#[test]
fn the_jobs_give_a_plot_and_a_program() {
    let (folder, jobs) = (Folder::new(), page("docs/jobs.md"));
    folder.replay(&blocks(&jobs, "bracket").concat(), &["-o", "bracket.tape3"]).succeeds();
    assert!(folder.read("bracket.pdf").starts_with(b"%PDF"));
    let values = "PRINT/CLOSED(#1), VALUE(#4), VALUE(#5), VALUE(#6), VALUE(#7)";
    let printed = folder.run(values, &["--open", "bracket.tape3"]).succeeds();
    assert_near(&numbers_in(&printed), &[1.0, 90.0, 70.0, 8.0, 10.0]);

    folder.run("RECT/0, 0, 40, 30\nCIRCLE/20, 15, 4", &["-o", "plate.dxf"]).succeeds();
    folder.replay(&blocks(&jobs, "mill").concat(), &["--open", "plate.dxf"]).succeeds();
    assert_has(&String::from_utf8(folder.read("plate.nc")).unwrap(), "X41.5");
}

#[test]
fn the_macros_in_the_manual_run() {
    let pages = ["grapl", "constructions", "drafting", "surfaces", "nc", "data"];
    let macros = blocks(&pages.map(|name| page(&format!("docs/{name}.md"))).concat(), "grapl");
    assert!(!macros.is_empty());
    for source in macros {
        assert!(!Folder::new().run(&source, &[]).succeeds().is_empty());
    }
}

#[test]
fn the_macro_about_plots_writes_its_plot() {
    let folder = Folder::new();
    folder.run(&blocks(&page("docs/plots.md"), "grapl").concat(), &[]).succeeds();
    assert!(folder.read("room.pdf").starts_with(b"%PDF"));
}

#[test]
fn the_readmes_screen_is_the_real_one() {
    let bracket = format!("{ROOT}/examples/bracket.grapl");
    let screen = Folder::new().replay("R", &["--open", &bracket, "--size", "88x24"]).succeeds();
    let (readme, shown) = (page("README.md"), blocks(&page("README.md"), "text").remove(0));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(format!("{ROOT}/README.md"), readme.replace(&shown, &screen))
            .unwrap();
    }
    assert_eq!(shown, screen);
}

#[test]
fn the_macros_about_selection_and_attributes_run_and_write_the_bill_that_is_shown() {
    let (folder, attributes) = (Folder::new(), page("docs/attributes.md"));
    for source in blocks(&(page("docs/selection.md") + &attributes), "grapl") {
        assert!(!folder.run(&source, &[]).succeeds().is_empty());
    }
    let shown = blocks(&attributes, "csv").concat().replace('\n', "\r\n");
    assert_eq!(folder.read("bill.csv"), shown.as_bytes());
}

#[test]
fn the_macros_about_views_and_the_tablet_run() {
    for source in blocks(&(page("docs/views.md") + &page("docs/tablet.md")), "grapl") {
        assert_eq!(Folder::new().run(&source, &[]).succeeds(), "");
    }
}

#[test]
fn the_manuals_plots_are_the_real_ones() {
    for name in ["housing", "valve", "cover"] {
        let (folder, shown) = (Folder::new(), format!("docs/{name}.svg"));
        folder.ddn(&["run", &format!("{ROOT}/examples/{name}.grapl"), "-o", "a.svg"]).succeeds();
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(format!("{ROOT}/{shown}"), folder.read("a.svg")).unwrap();
        }
        assert!(page(&shown).as_bytes() == folder.read("a.svg"), "run UPDATE_DOCS=1 cargo test");
    }
}
