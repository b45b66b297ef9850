#![deny(warnings)]

use std::collections::{BTreeMap, HashSet};
use std::fmt::{Debug, Display};

use pentoxide_macros::{air, bestpl, circle, include_program, lang, pagan};
use pentoxide_runtime::lang::Wide;
use pentoxide_runtime::{Error, Place, air, bestpl, circle, pagan, with_io};
use serde::{Deserialize, Serialize};

macro_rules! built {
    ($($module:ident $file:literal)*) => {$(
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
    )*};
}
built!(original "original.rs" air_sum "sum.air.rs" circle_sum "sum.crcl.rs" lang_sum "sum.lang.rs" word "word.bpl.rs");

macro_rules! each_integer {
    (|$integer:ident| $check:block) => {
        each_integer!($integer $check i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize)
    };
    ($integer:ident $check:block $($ty:ty)*) => {$({
        type $integer = $ty;
        $check
    })*};
}

fn shown(value: impl Display + Debug) -> [String; 2] {
    [format!("{value}"), format!("{value:?}")]
}

#[allow(deprecated)] // Later releases warn of the division.
fn errors() {
    fn is_shared<T: std::error::Error + Clone + Eq + Send + Sync + From<std::convert::Infallible> + 'static>(_: &T) {}
    let (error, line) = (pagan! { 1 / 0 }.unwrap_err(), line!());
    is_shared(&error);
    let place: Place = error.place().unwrap();
    assert_eq!((place.file, place.line, place.column), ("main.rs", line, 37));
    assert_eq!((place, error.message()), (place.clone(), "division by zero"));
    assert_eq!(error.to_string(), format!("{place}: division by zero"));
}

fn forms() -> Result<(), Error> {
    let (name, r#type) = ("Ada", 2);
    assert_eq!(include_program! { |name| "scripts/greeting.pgn" }?.to_string(), "Ada has 3");
    assert_eq!(include_program!(r"scripts/sum.air")?.to_string(), "{sum : 3}");
    assert_eq!(include_program!["scripts/sum.crcl"]?.get("N")?.to_string(), "5π");
    assert_eq!(include_program!("scripts/sum.lang")?.sum, 5_u8);
    assert_eq!(include_program!("scripts/word.bpl")?.to_string(), "hello");

    assert_eq!(pagan!(|| 1 + 2)?, pagan![|r#type,| type + 1]?);
    assert_eq!(pagan! { r#"stringLength("\q") /* ` */"# }?, pagan! { |name| r"stringLength(name) - 1" }?);
    assert_eq!(air!(r"{'a b' : 1}")?.field("a b")?, air![1]?);
    assert_eq!(circle!(r"(S); (N) := 4; (S) := 0")?.get("N")?.to_string(), "4π");
    assert_eq!(lang!(r"let `a b`: u8 = 1;")?.a_b, 1);
    assert_eq!(bestpl!(r"(it's)")?.to_string(), "it's");

    macro_rules! inside {
        ($name:ident, $number:literal, $sum:expr, $ty:ty, $text:literal) => {
            [
                pagan! { |$name| $name * ($sum) + $number }?.to_string(),
                pagan! { var total = $sum total }?.to_string(),
                pagan! { $sum == 7 }?.to_string(),
                lang! { |$name: $ty| let all: $ty = $sum; }?.all.to_string(),
                circle! { (S); (N) := $sum; (S) := 0 }?.get("N")?.to_string(),
                air! { [$number, $sum] }?.to_string(),
                bestpl! { ($name) }?.to_string(),
                air! { $text }?.to_string(),
            ]
        };
    }
    let n = 2;
    assert_eq!(inside!(n, 1, 3 + 4, u8, r"_key"), ["15", "7", "1", "7", "7π", "[1,7,]", "n", "key"]);

    assert_eq!(with_io(&b""[..], Vec::new(), original::run).1, b"9");
    assert_eq!(air_sum::run()?.field("sum")?, air::Value::from(3));
    assert_eq!(u8::try_from(circle_sum::run()?.get("N")?)?, lang_sum::run()?.sum);
    assert_eq!(word::run()?, bestpl::Value::from("hello"));
    let (result, output) = with_io(&b"you"[..], Vec::new(), || pagan! { print("hello ", readStdInput()) });
    assert_eq!((result?, &*output), (pagan::Value::default(), &b"hello you"[..]));
    Ok(())
}

fn pagan() -> Result<(), Error> {
    use pagan::Value;
    each_integer!(|Integer| {
        let n: Integer = 7;
        assert_eq!(Integer::try_from(pagan! { |n| n + 1 }?)?, 8);
    });
    let (owned, value, numbers) = (String::from("s"), Value::from('v'), vec![1, 2]);
    let (a, b, c, d, e, f) = ((), true, 'c', "d", &owned, &value);
    let (g, h, i, j, k) = ([3], &numbers[..], &numbers, vec![vec![4]], Ok::<u8, String>(5));
    let all = with_io(&b""[..], Vec::new(), || pagan! { |a, b, c, d, e, f, g, h, i, j, k| print(a, b, c, d, e, f, g, h, i, j, k) });
    assert_eq!(all.1, b"01cdsv[3][1, 2][1, 2][[4]]5");
    assert_eq!(String::try_from(pagan! { |owned, value| owned + value }?)?, "sv");

    let mut calls = 0;
    let count = move || {
        calls += 1;
        calls
    };
    let six = |a: i32, b: u8, c: String, d: bool, e: Value, f: Vec<i32>| format!("{a}{b}{c}{d}{e}{f:?}");
    let (parse, apply) = (|text: String| text.parse::<i32>(), |f: Value, x: Value| f.call(&[x]));
    let joined = pagan! { |count, six, parse, apply| count() six(count(), parse("3"), "c", 1, apply(stringLength, "ab"), Array(1)) }?;
    assert_eq!(joined, Value::from("23ctrue2[0]"));

    let counter = pagan! { struct { var count = 0 function add(n) { count = count + n } } }?;
    counter.field("add")?.clone().call(&[2.into()])?;
    assert!(bool::from(counter.field("count")?));
    let mixed = Value::from(vec![Value::from(true), String::from("a").into(), vec![1].into()]);
    assert_eq!((Vec::<Value>::try_from(mixed.clone())?.len(), &*mixed.to_string()), (3, r#"[1, "a", [1]]"#));
    assert_eq!(shown(Value::from("a")), ["a", "\"a\""]);
    Ok(())
}

fn air() -> Result<(), Error> {
    use air::Value;
    each_integer!(|Integer| {
        assert_eq!(Integer::try_from(Value::from(7 as Integer))?, 7);
    });
    let data = BTreeMap::from([("a", (1, 0.5))]);
    let (none, one, two) = (|| 5, |n: u8| n.checked_sub(1).ok_or("below 0"), |a: String, b: bool| format!("{a}{b}"));
    let value = air! { |data, none, one, two| [data, _ one _ none ., _k two true] }?;
    assert_eq!(shown(&value), [r#"[{a : [1,0E-1*5.,]},4,"ktrue",]"#; 2]);
    assert_eq!(format!("{value:#}").parse::<Value>()?, value.clone());
    assert_eq!(Vec::<Value>::try_from(value)?.len(), 3);

    let module = air! { {swap : _ function {code : _((. : p) : _ do _[_(a : b) represent p, b : a]), prelude : {do : do, represent : represent}}} }?;
    let swapped = module.field("swap")?.call((vec![()], (true, String::from("a"))))?;
    assert_eq!(air! { |swapped| swapped }?, Value::from(((true, "a"), vec![()])));
    let swap = module.field("swap")?;
    assert!(bool::try_from(air! { |swap| 1 swap true }?.field(".pair.left")?)?);
    assert_eq!(String::try_from(air! { _key }?)?, "key");
    Ok(())
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f64),
    Line(i8, i128),
    Box { side: u128 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Metres(f32);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    title: String,
    shapes: Vec<Shape>,
    layers: BTreeMap<i32, char>,
    flags: BTreeMap<bool, ()>,
    names: BTreeMap<String, Option<Option<u8>>>,
    size: (Metres, Metres, [u8; 2]),
}

fn data() -> Result<(), Error> {
    let circles = [-0.1, 0.0, 1e300, 5e-324, 123456.789].map(Shape::Circle);
    let shapes = [Shape::Point, Shape::Line(-1, i128::MIN), Shape::Box { side: u128::MAX }];
    let names = [("", None), ("a b", Some(None)), ("it's", Some(Some(1))), ("true", None), ("_", None), ("1x", None)];
    let drawing = Drawing {
        title: "\"é\"\n\t\0[€]\u{1f600} '".to_owned(),
        shapes: circles.into_iter().chain(shapes).collect(),
        layers: [(-3, 'x'), (4, '"')].into(),
        flags: [(false, ())].into(),
        names: names.into_iter().map(|(name, value)| (name.to_owned(), value)).collect(),
        size: (Metres(0.1), Metres(f32::MAX), [0, 255]),
    };
    let (compact, pretty) = (include_str!("drawing.air"), include_str!("drawing.pretty.air"));
    assert_eq!(air::from_str::<Drawing>(compact)?, drawing);
    assert_eq!(air::from_str::<Drawing>(pretty)?, drawing);
    assert_eq!(air::from_str::<Drawing>(&air::to_string(&drawing)?)?, drawing);
    let value = air::to_value(&drawing)?;
    assert_eq!(air::from_value::<Drawing>(&value)?, air::from_value::<Drawing>(value.clone())?);
    assert_eq!(air::to_value(&value)?, value);
    Ok(())
}

fn circle() -> Result<(), Error> {
    each_integer!(|Integer| {
        let n: Integer = 7;
        assert_eq!(Integer::try_from(circle! { |n| (S); (n) := (n) + 1; (S) := 0 }?.get("n")?)?, 8);
    });
    let memory: circle::Memory = circle! { (S); (Half) := 1 / 2; (Code) := ((1)); (S) := 0 }?;
    let half: circle::Value = memory.get("Half")?;
    assert_eq!((shown(&half), half.clone()), (["1 / 2"; 2].map(String::from), half));
    assert_eq!(shown(memory), [r#"{"S": 0, "Half": 1 / 2, "Code": <an array>}"#; 2]);
    Ok(())
}

fn lang() -> Result<(), Error> {
    type U200 = Wide<200, 4>;
    let wide = U200::from_limbs([1, 0, 0, 1]);
    let (bit, table, slice, mixed) = (true, vec![7_u64; 2], &[[1, 2]][..], (-1, 0.5_f32));
    let (f, g, h) = (|byte: u8| u32::from(byte) + 1, |a: u8, b: i16| i32::from(a) * i32::from(b), || 2.5);
    let fields = lang! { |wide: u200, bit: u1, table: [u8; 2], slice: [[u8; 2]; 1], mixed: [i3, f64], f: fn(u8) -> u8, g: fn(u8, i9) -> i20, h: fn() -> f64|
        //! file allow(overflow)
        let type, self = f | table[bit], g | (slice[0][1], -100);
        let sum, negative = wide + 1, i130 | mixed[0];
        let floats = mixed[1], h | ();
    }?;
    assert_eq!((fields.r#type, fields.self_2, fields.floats), (8_u8, -200_i32, [0.5, 2.5]));
    assert_eq!((fields.sum.to_limbs(), fields.clone()), ([2, 0, 0, 1], fields.clone()));
    assert!(shown(&fields).iter().all(|text| text.ends_with("floats: [f64; 2] = (0.5, 2.5)\n")));
    let negative: Wide<130, 3, true> = fields.negative;
    assert_eq!((shown(negative), format!("{:x}", U200::from_limbs([255, 0, 0, 0]))), (["-1"; 2].map(String::from), "ff".into()));
    assert!(wide < fields.sum && wide.max(fields.sum) == fields.sum && !!wide == wide);
    assert_eq!(HashSet::from([wide & wide, wide | wide, wide ^ wide, U200::default()]).len(), 2);
    Ok(())
}

fn bestpl() -> Result<(), Error> {
    use bestpl::{Dictionary, Value};
    each_integer!(|Integer| {
        assert_eq!(Value::from(7 as Integer), Value::from('7'));
    });
    let (name, half, nothing) = (&String::from("Ada"), 0.5_f32, ());
    let (zero, one, three) = (|| 1.0, |text: String| text.parse::<u8>(), |a: f64, b: String, c: Value| format!("{a}{b}{c}"));
    let all = |all: &[Value]| all.iter().map(Value::to_string).collect::<String>();
    let joined = bestpl! { |name, half, nothing, zero, one, three, all| (all name nothing (three half (one 7) zero)) }?;
    assert_eq!(String::from(joined), "Adanull0.571.0");

    let mut words = Dictionary::new();
    words.insert("first", Value::operator(|given| f64::try_from(given[0].clone())));
    assert_eq!(words.look_up("first").call(&["2".into()])?, Value::from(2.0));
    assert_eq!(format!("{:?}", Dictionary::default().clone()), "Dictionary({})");
    assert_eq!(shown(bestpl! { |words: Dictionary| (first 3 4) }?), ["3.0", "\"3.0\""]);
    assert_eq!(HashSet::from([Value::from("a"), String::from("a").into()]).len(), 1);
    Ok(())
}

fn main() -> Result<(), Error> {
    errors();
    [forms, pagan, air, data, circle, lang, bestpl].into_iter().try_for_each(|part| part())
}
