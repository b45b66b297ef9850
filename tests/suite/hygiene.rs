//! Neither a program's names nor anything in a host's crate changes what generated Rust means.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use pentoxide::internal::{Form, Options};
use pentoxide_tests::batch::{self, Member};
use pentoxide_tests::package::Package;
use pentoxide_tests::{pentoxide, root};
use proc_macro2::{TokenStream, TokenTree};

use crate::support::{files_under, finish, rust};

/// The identifiers in each `quote!`, `macro_rules!` and prelude, and the strings that could become one.
fn gather(tokens: TokenStream, is_inside: bool, names: &mut BTreeSet<String>) {
    let mut opens = false;
    for token in tokens {
        match token {
            TokenTree::Group(group) => gather(group.stream(), is_inside || std::mem::take(&mut opens), names),
            TokenTree::Ident(ident) => {
                opens |= ["quote", "macro_export", "macro_rules", "prelude", "rust"].iter().any(|word| ident == word);
                names.extend(is_inside.then(|| ident.to_string()));
            }
            TokenTree::Literal(literal) => _ = names.insert(literal.to_string().replace('"', "")),
            TokenTree::Punct(_) => {}
        }
    }
}

/// Every name that Rust generated for `language` can hold, and the ones that those become with a suffix.
fn our_names(language: &str) -> Vec<String> {
    let is_emitter = |file: &Path| file.to_str().unwrap().contains("/emit");
    let is_exported =
        |file: &Path| file.ends_with("mod.rs") || fs::read_to_string(file).unwrap().contains("macro_export");
    let mut files = files_under(&root().join("transpiler/src/rust"), "rs");
    files.extend(
        files_under(&root().join("transpiler/src").join(language), "rs").into_iter().filter(|file| is_emitter(file)),
    );
    files.extend(
        files_under(&root().join("runtime/src").join(language), "rs").into_iter().filter(|file| is_exported(file)),
    );
    files.push(root().join("runtime/src/lib.rs"));
    let mut names = BTreeSet::from(["line_2", "run_2", "at_2", "Self", "r", "crate"].map(String::from));
    files.iter().for_each(|file| gather(fs::read_to_string(file).unwrap().parse().unwrap(), false, &mut names));
    let is_name = |name: &String| {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let names: Vec<String> = names.into_iter().filter(is_name).collect();
    assert!(["line", "column", "Ok", "main"].iter().all(|name| names.iter().any(|ours| ours == name)));
    names
}

/// `template` once for each name that is not one of the language's own `words`, and the number of those.
fn each(language: &str, words: &str, template: &str) -> (String, usize) {
    let is_word = |name: &str| words.split(' ').any(|word| word == name) || language == "air" && name.starts_with('_');
    let names = our_names(language).into_iter().filter(|name| !is_word(name));
    let parts: Vec<String> = names.map(|name| template.replace("NAME", &name)).collect();
    (parts.concat(), parts.len())
}

fn pagan_programs() -> Vec<(&'static str, String, String)> {
    const WORDS: &str = "var if else while function struct println Array arrayGet arraySet arrayDelete stringLength";
    const START: &str = "var zSum = 0 var zAll = Array(2)\n\
        function zCount(z) { if (z < 1) 0 else 1 + zCount(z - 1) }\n\
        function zMake(z) { struct { var zText = \"é€\" + z if (z) var zLate = 1 function zGet() { zSum } } }\n";
    const END: &str = "arraySet(zAll, 0, zMake(zCount(1))) arraySet(zAll, 1, zMake) println(zAll) zSum";
    let positions = [
        "var NAME = 1 function zReadNAME() { NAME } zSum = zSum + zReadNAME()\n",
        "function NAME() { 1 } zSum = zSum + NAME() arraySet(zAll, 0, NAME)\n",
        "struct NAME { var NAME = 0 } NAME.NAME = 1 zSum = zSum + NAME.NAME\n",
        "function zTakeNAME(NAME) { function () { NAME = NAME / 1 } } zSum = zSum + zTakeNAME(1)()\n",
    ];
    let program = |template| {
        let (body, count) = each("pagan", WORDS, template);
        ("main.pgn", format!("{START}{body}{END}"), count.to_string())
    };
    positions.map(program).into()
}

#[test]
fn a_program_can_use_each_of_our_names_in_each_position() {
    let mut programs = pagan_programs();
    const AIR: &str = "_ do set function true false";
    let (keys, count) = each("air", AIR, "_NAME set 1, _zSum set zSum + NAME,\n");
    programs.push(("main.air", format!("_ do _[_zSum set 0, {keys} zSum]"), count.to_string()));
    let function =
        "_NAME set _ function {code : _((. : NAME) : NAME : \"text\"), prelude : {}}, _zLast set _ NAME 1,\n";
    let (functions, _) = each("air", AIR, function);
    programs.push(("main.air", format!("_ do _[{functions} zLast]"), "1 : \"text\"".to_owned()));
    let (lets, count) =
        each("lang", "let import and or true false _", "let NAME: u16 = zSum + 1; zSum = max | (NAME, 0);\n");
    programs.push(("main.lang", format!("let zSum = read | u16;\n{lets}"), format!("zSum: u16 = {count}\n")));
    let (cells, count) = each("circle", "", "(zV)(NAME) := 1; (NAME) := (( 0; 1 )); (zSum) := (zSum) + (zV)(NAME);\n");
    let circle = format!("(zS); (zSum) := 0; (zV) := ((0)); {cells} (zS) := 0");
    programs.push(("main.crcl", circle, format!("\"zSum\": {count}π")));

    let member = |(file, source, _): &(&str, String, String)| Member {
        rust: rust(file, source, &Options::default(), Form::Module),
        input: "0".to_owned(),
    };
    let outcomes = batch::run("names", 2024, &programs.iter().map(member).collect::<Vec<Member>>());
    for ((file, _, expected), outcome) in programs.iter().zip(outcomes) {
        assert!(outcome.result.as_ref().is_ok_and(|value| value.contains(expected)), "{file}: {outcome:?}");
    }
}

/// Every lint that `rustc` has, but for those that this very list would raise.
fn all_lints() -> Vec<String> {
    const NOT_OURS: [&str; 3] = ["unknown_lints", "unused_attributes", "warnings"];
    let help = finish(Command::new("rustc").args(["-W", "help"]), b"").output();
    let row = |line: &str| match line.split_whitespace().collect::<Vec<&str>>()[..] {
        [name, "allow" | "warn" | "deny", ..] => Some(name.replace('-', "_")),
        _ => None,
    };
    let lints: Vec<String> = help.lines().filter_map(row).filter(|name| !NOT_OURS.contains(&&**name)).collect();
    assert!(lints.len() > 100);
    lints
}

#[test]
fn an_expansion_and_a_module_mean_the_same_in_a_hostile_crate() {
    let dependencies = r#"pentoxide-macros.path = "$ROOT/macros"
        our-runtime = { package = "pentoxide-runtime", path = "$ROOT/runtime" }"#;
    let package = Package::with_dependencies("hostile", 2021, dependencies);
    package.copy(&root().join("samples"));

    let languages = ["pagan", "air", "circle", "lang", "bestpl"];
    let names: BTreeSet<String> = languages.into_iter().flat_map(our_names).collect();
    let is_plain = |name: &&String| !["_", "Self", "self", "super", "crate", "macro_rules", "zero"].contains(&&***name);
    let names: Vec<&String> = names.iter().filter(is_plain).collect();
    let spell = |template: &str| names.iter().map(|name| template.replace("NAME", name)).collect::<String>();
    package.write("macros.rs", &spell("macro_rules! r#NAME { () => { 0 }; }\n"));
    package.write("items.rs", &spell("pub const r#NAME: () = (); pub enum r#NAME {}\n"));

    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), String::new());
    for sample in [
        "pagan/shapes.pgn",
        "pagan/maze.pgn",
        "air/derivative.air",
        "circle/pi.crcl",
        "lang/decoder.lang",
        "bestpl/tour.bpl",
    ] {
        let (module, path) = (sample.replace(['/', '.'], "_"), package.folder.join(sample));
        let output = package.folder.join("guest").join(&module).with_extension("rs");
        fs::create_dir_all(output.parent().unwrap()).unwrap();
        finish(pentoxide().args(["transpile", "--module"]).arg(&path).arg("-o").arg(output), b"").output();
        let input = fs::read_to_string(path.with_extension("in")).unwrap_or_default();
        modules += &format!("mod {module};\n");
        calls += &format!("crate::show({input:?}, {module}::run);\n");
        calls += &format!("crate::show({input:?}, || ::pentoxide_macros::include_program!({sample:?}));\n");
        expected += &fs::read_to_string(path.with_extension("out")).unwrap().repeat(2);
    }
    let guest = fs::read_to_string(root().join("tests/hosts/guest.rs")).unwrap();
    let lints = all_lints().join(", ");
    let samples = format!("{modules}pub(crate) fn all() {{\n{calls}inline();\n}}\n");
    package.write("guest.rs", &(guest + &samples));
    let main = fs::read_to_string(root().join("tests/hosts/hostile.rs")).unwrap();
    package.write("main.rs", &main.replace("LINTS", &lints));
    assert_eq!(finish(&mut Command::new(package.build(&[])), b"").output(), expected + "é€\n7\n");
    assert_eq!(finish(&mut package.cargo("clippy"), b"").stderr, "");
}
