use std::collections::BTreeSet;

use pentoxide_runtime::air::internal::{Map, PRIMITIVES, Val, initial_items, standard_prelude};
use pentoxide_tests::air::Data;

use super::oracle::{CONFIG, Theirs, agree, assert_agree, ours, theirs};
use crate::support::{Folder, finish, seeds};

fn keys(map: &Val) -> BTreeSet<String> {
    map.get::<Map>().unwrap().iter().map(|(key, _)| key.as_key().unwrap().to_owned()).collect()
}

#[test]
fn the_configuration_and_the_prelude_have_the_keys_of_airlang() {
    let mut config = CONFIG.with(Clone::clone);
    assert_eq!(keys(&initial_items()), config.keys().map(|key| (**key).to_owned()).collect());
    assert_eq!(config.len(), 156);
    let Theirs::Map(prelude) = airlang::cfg::prelude(&mut config) else { panic!() };
    assert_eq!(keys(&standard_prelude()), prelude.keys().map(|key| (**key).to_owned()).collect());
    for primitive in PRIMITIVES {
        let asks = ["is_free", "is_constant", "is_input_free", "is_primitive"]
            .map(|ask| format!("_f which (_ import .function.{ask}) : ."));
        let alias = primitive.alias.unwrap_or("f");
        assert_agree(&format!("_ do _[_f set _ import {}, [f = {alias}, {}]]", primitive.key, asks.join(", ")));
    }
}

/// Mostly of the sort that `key`'s module is about.
fn argument(data: &mut Data, key: &str, depth: u8) -> String {
    const MODULES: [&str; 14] = [
        "unit", "bit", "key", "text", "integer", "decimal", "byte", "list", "map", "cell", "quote", "pair", "call",
        "solve",
    ];
    let own = MODULES.iter().position(|module| key.split('.').nth(1) == Some(module));
    match (data.0.u8(..16), own) {
        (0..=6, Some(sort)) => format!("_({})", data.of_sort(sort as u8, 2)),
        (0..=3, None) | (7, _) => data
            .pick(&[
                "+",
                "not",
                "get",
                "set",
                "(_ (_ import .link.make) [1])",
                "(_ (_ import .link.make_constant) {a : 1})",
                "_(a : 1 + 1)",
                "_[1, a]",
                "(_ (_ import .config.make) {a : 1})",
                "(_ function {code : _((c : i) : i), prelude : {}})",
                "{code : _((. : .) : 1)}",
                "true",
                "_[_ .try .(1), 2]",
                "_{a : [1]}",
                "_[_a : [a]]",
            ])
            .to_owned(),
        (8 | 9, _) => data
            .pick(&["0", "1", "2", ".", "_a", "_b", "[_a, _b]", "[_a : 1]", ".list.last", ".pair.left", ".cell.value"])
            .to_owned(),
        (10, Some(sort)) => format!("_[{}, {}]", data.of_sort(sort as u8, 1), data.of_sort(sort as u8, 1)),
        (11..=13, _) if depth > 0 => format!("({} : {})", argument(data, key, 0), argument(data, key, depth - 1)),
        _ => format!("_({})", data.any(1)),
    }
}

/// Functions that random input seldom suits, and input that does.
const PICKY: &[(&str, &str)] = &[
    (".context.which", "_l : (_ import .list.push) : 2"),
    (".link.which", "(_ (_ import .link.make) [7]) : get : 0"),
    (".error.assert", "true : \"holds\""),
    (".config.import", ".language.version"),
    (".config.where", "_g : _(1 + 1)"),
    (".control.switch", "_a : _{a : [1]}"),
    (".control.iterate", "2 : _i : _[_l set i]"),
];

#[test]
fn picky_functions_give_what_airlang_gives() {
    for (key, input) in PICKY {
        let source =
            format!("_ do _[_l set [1], _g set _ (_ import .config.get_self) ., (_ (_ import {key}) {input}) : l]");
        assert!(ours(&source).is_ok(), "{source}");
        assert_agree(&source);
    }
}

#[test]
fn random_input_gives_what_airlang_gives_in_every_pure_function() {
    const LEFT_OUT: [&str; 8] =
        [".io.", ".file.", ".process.", ".build.", ".value.any", "get_id", "get_code", ".config.get_self"];
    for primitive in PRIMITIVES.iter().filter(|primitive| !LEFT_OUT.iter().any(|word| primitive.key.contains(word))) {
        let (key, mut results) = (primitive.key, 0);
        for seed in seeds(0..600) {
            let mut data = Data(fastrand::Rng::with_seed(seed));
            let [context, left, right] = [0, 0, 1].map(|depth| argument(&mut data, key, depth));
            let input = if primitive.takes_pair && seed % 10 > 0 { format!("{left} : {right}") } else { right };
            if key == ".control.loop" && left.contains("true")
                || key == ".control.iterate" && input.contains("46116860") | input.contains("1234567")
            {
                continue;
            }
            // In a map, only a decimal's value counts: their carry keeps a digit too many.
            let result = if key.starts_with(".decimal.") { "{r : r}" } else { "r" };
            let source = format!("_ do _[_c set {context}, _r set _c which (_ import {key}) : {input}, {result} : c]");
            let result = ours(&source);
            // They give the unit for an index that is negative or huge, and panic for some.
            if key.starts_with(".list.")
                && result.is_err()
                && ["0-", "'-", "46116860", "1234567"].iter().any(|odd| input.contains(odd))
            {
                continue;
            }
            let (result, expected) = (result.ok().map(|value| value.to_string()), theirs(&source));
            results += usize::from(result.is_some());
            // The printed forms of some values, and the order of maps, are their own.
            let is_opaque = result.as_ref().is_some_and(|text| {
                ["function{", "link'", "config{", ",constant : "].iter().any(|form| text.contains(form))
            });
            let is_ordered = ["_items", "_keys", "_values", "generate_"].iter().any(|end| key.contains(end));
            let size = |text: &str| text.len() * usize::from(!is_opaque);
            let is_alike = match is_opaque || is_ordered {
                true => result.as_deref().map(size) == expected.as_ref().map(|value| size(&value.to_string())),
                false => agree(result.clone(), &expected),
            };
            assert!(is_alike, "{source}\nours: {result:?}\ntheirs: {expected:?}");
        }
        assert!(
            results > 0 || key == ".error.abort" || PICKY.iter().any(|(picky, _)| *picky == key),
            "{key} never succeeds"
        );
    }
}

#[test]
fn random_decimals_round_as_in_airlang() {
    for seed in seeds(0..3000) {
        let mut data = Data(fastrand::Rng::with_seed(seed));
        let mode = data.pick(&["infinity", "zero", "positive", "negative", "half_infinity", "half_zero", "half_even"]);
        let (a, operator, b) = (data.of_sort(5, 0), data.pick(&["+.", "-.", "*.", "/."]), data.of_sort(5, 0));
        let settings =
            format!("{{.decimal.rounding.mode : .{mode}, .decimal.rounding.precision : {}}}", data.0.u8(1..9));
        // In a map, only the value counts: their carry keeps a digit too many.
        assert_agree(&format!("{{v : {settings} with _({a} {operator} {b})}}"));
    }
}

#[test]
fn the_bugs_of_airlang_are_mended() {
    let with = |precision: u32, code: &str| {
        ours(&format!("{{.decimal.rounding.precision : {precision}}} with _({code})")).unwrap().to_string()
    };
    assert_eq!(with(2, "9.96 +. 0."), "0E1*1.0");
    assert_eq!(with(150, "1. /. 3."), format!("0E-1*3.{}", "3".repeat(149)));
    assert_eq!(with(3, "0E999999999999*1. +. 1."), "0E999999999999*1.00");
    for source in
        ["_ do _[_l set [1], _l which (_ import .list.get) : 0-1]", "{.decimal.rounding.mode : .up} with _(1. +. 1.)"]
    {
        assert!(ours(source).is_err(), "{source}");
    }
}

#[test]
fn an_abort_stops_at_where_as_in_airlang() {
    for code in [
        "[1, .(_ abort .), 3]",
        "1 : {a : x}",
        "_ do _[.k export 1, false assert \"no\", 2]",
        "_ do _[1, [2, 1 / 0]]",
        "1 + 1",
    ] {
        assert_agree(&format!(
            "_ do _[_where set _ import .config.where, _c set _ (_ import .config.get_self) ., _r set _c where _({code}),
                _was set _c which (_ import .error.is_aborted) : ., _again set _c where 1, _c which (_ import .error.recover) : .,
                [r, was, again, _c where _[_ exist .k, _ exist .error.abort.type], _ exist .k]]"
        ));
    }
}

#[test]
fn files_processes_and_streams_work() {
    let main = r#"_ do _[
        _line set "", _line which (_ import .io.read_line) : ., _ (_ import .io.print) line, _ (_ import .io.error_print_line) "aside",
        _load set _ import .build.load,
        [_ load "lib/a.air", _ load "none.air", _ (_ import .file.read_to_text) "note.txt",
            _ (_ import .process.call) {program : "rustc", arguments : ["--no-such-flag"]}] match _[
            [_a, _b, _c, .{status : _status}] : [[a, b, c, status]]]
    ]"#;
    let files = [
        ("src/main.air", main),
        ("src/lib/a.air", "_ (_ import .build.load) \"b.air\""),
        ("src/lib/b.air", "6 * 7"),
        ("note.txt", "hi"),
    ];
    let ran = finish(&mut Folder::with(&files).command(&["run", "--compact", "src/main.air"]), b"one\xff\r\ntwo");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("one\u{fffd}\r\n[.(.(42)),_read_error,\"hi\",1,]\n", "aside\n"));
}

#[test]
fn the_manual_lists_every_function() {
    let page = std::fs::read_to_string(pentoxide_tests::root().join("docs/air.md")).unwrap();
    for primitive in PRIMITIVES {
        let (module, name) = primitive.key[1..].split_once('.').unwrap();
        let row = page.lines().find(|line| line.starts_with(&format!("| `.{module}` |"))).unwrap();
        assert!(row.contains(&format!("`{name}`")), "{}", primitive.key);
    }
}
