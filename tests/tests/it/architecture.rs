//! Holds the code to the table of crates in `docs/architecture.md`.

use looprank_tests::root;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each crate's folder, with the crates that the page lets it use.
fn documented() -> BTreeMap<String, BTreeSet<String>> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        let folder = cells.get(1)?.strip_prefix('`')?.strip_suffix("/`")?;
        let uses = cells.get(3)?.split(", ").filter(|name| !name.is_empty());
        Some((folder.to_owned(), uses.map(str::to_owned).collect()))
    });
    rows.collect()
}

fn members() -> Vec<String> {
    let manifest = fs::read_to_string(root().join("Cargo.toml")).unwrap();
    let list = manifest
        .split_once("members = [")
        .unwrap()
        .1
        .split_once(']')
        .unwrap()
        .0;
    list.split('"')
        .skip(1)
        .step_by(2)
        .map(str::to_owned)
        .collect()
}

fn dependencies(folder: &str) -> Vec<String> {
    let manifest = fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap();
    let section = manifest.split_once("[dependencies]").unwrap().1;
    let lines = section.lines().take_while(|line| !line.starts_with('['));
    lines
        .filter_map(|line| line.split([' ', '.']).next())
        .map(str::to_owned)
        .collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                sources(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
fn each_crate_uses_just_the_crates_that_the_page_lists() {
    let own = |folder: &String| {
        let names = dependencies(folder).into_iter();
        let own = names.filter_map(|name| name.strip_prefix("looprank-").map(str::to_owned));
        (folder.clone(), own.collect())
    };
    assert_eq!(
        members().iter().map(own).collect::<BTreeMap<_, _>>(),
        documented()
    );
}

#[test]
fn only_the_frontend_and_the_plugin_touch_llvm_or_use_unsafe() {
    for folder in members()
        .iter()
        .filter(|folder| !matches!(folder.as_str(), "frontend" | "pass"))
    {
        assert!(
            !dependencies(folder)
                .iter()
                .any(|name| name == "inkwell" || name == "llvm-sys"),
            "{folder}"
        );
        for path in sources(&root().join(folder).join("src")) {
            let text = fs::read_to_string(&path).unwrap_or_default();
            assert!(
                !text.contains("unsafe {") && !text.contains("unsafe fn"),
                "{}",
                path.display()
            );
        }
    }
}
