//! Every sample prints its `.out` file, given its `.in` file, through the command and through the macro.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use pentoxide::internal::Language;
use pentoxide_macros::include_program;
use pentoxide_tests::{pentoxide, root};

use crate::support::{finish, printed};

fn all() -> BTreeSet<PathBuf> {
    let folders = fs::read_dir(root().join("samples")).unwrap().map(|folder| folder.unwrap().path());
    let files = folders.flat_map(|folder| fs::read_dir(folder).unwrap()).map(|file| file.unwrap().path());
    files.filter(|file| Language::of_file(file).is_ok()).collect()
}

fn beside(sample: &Path, extension: &str) -> String {
    fs::read_to_string(sample.with_extension(extension)).unwrap_or_default()
}

#[test]
fn every_sample_runs_through_the_command() {
    for sample in all() {
        let ran = finish(pentoxide().args(["run", "--deny-warnings"]).arg(&sample), beside(&sample, "in").as_bytes());
        assert_eq!(ran.output(), beside(&sample, "out"), "{}", sample.display());
    }
}

#[test]
fn every_sample_runs_through_the_macro() {
    let mut left = all();
    macro_rules! check {
        ($($path:literal)*) => {$(
            let sample = root().join($path.trim_start_matches("../"));
            let mut value = String::new();
            let output = printed(&beside(&sample, "in"), || include_program!($path).map(|result| value = format!("{result:#}\n")));
            // The command prints an Air program's value.
            assert_eq!(output + if $path.ends_with(".air") { &value } else { "" }, beside(&sample, "out"));
            left.remove(&sample);
        )*};
    }
    check! {
        "../samples/air/derivative.air"
        "../samples/air/loan.air"
        "../samples/air/words.air"
        "../samples/bestpl/tour.bpl"
        "../samples/circle/pi.crcl"
        "../samples/circle/sort.crcl"
        "../samples/lang/checksum.lang"
        "../samples/lang/decoder.lang"
        "../samples/pagan/calculator.pgn"
        "../samples/pagan/maze.pgn"
        "../samples/pagan/shapes.pgn"
    }
    assert_eq!(left, BTreeSet::new());
}
