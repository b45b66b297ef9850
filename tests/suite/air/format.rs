use std::collections::BTreeMap;

use pentoxide_macros::air;
use pentoxide_runtime::air::{Value, from_str, from_value, to_string, to_value};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f64),
    Line(i8, i8),
    Box { side: u128 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    title: String,
    shapes: Vec<Shape>,
    layers: BTreeMap<i32, char>,
    scale: Option<Option<f32>>,
}

#[test]
fn a_rust_value_reads_back() {
    let shapes = vec![Shape::Point, Shape::Circle(-0.1), Shape::Line(-1, 2), Shape::Box { side: u128::MAX }];
    let drawing = Drawing { title: "\"é\"\n".to_owned(), shapes, layers: [(-3, 'x')].into(), scale: Some(None) };
    assert_eq!(from_str::<Drawing>(&to_string(&drawing).unwrap()).unwrap(), drawing);
    assert_eq!(from_str::<Drawing>(&format!("{:#}", to_value(&drawing).unwrap())).unwrap(), drawing);
}

#[test]
fn a_computed_value_may_use_keys_pairs_and_bare_options() {
    let value = air! { {title : _plan, shapes : [_Circle : 1 + 1], layers : {}, scale : 0.5} }.unwrap();
    let expected = Drawing {
        title: "plan".to_owned(),
        shapes: vec![Shape::Circle(2.0)],
        layers: [].into(),
        scale: Some(Some(0.5)),
    };
    assert_eq!(from_value::<Drawing>(value).unwrap(), expected);
}

#[test]
fn an_error_names_the_path_or_the_place() {
    let read = |text: &str| from_str::<Drawing>(text).unwrap_err().to_string();
    assert_eq!(
        read("{title : a,\n shapes : [Point, {Box : {side : true}}]}"),
        "line 2, column 34: at `shapes[1].Box.side`: invalid type: boolean `true`, expected u128"
    );
    assert!(read("{scale : .(.(\n  x))}").starts_with("line 2, column 3: at `scale`: invalid type"));
    assert!(read("{shapes : [Line :\n [1, 200]]}").starts_with("line 2, column 6: at `shapes[0].Line[1]`"));
    assert_eq!(read("\n{}"), "line 2, column 1: missing field `title`");
    assert_eq!(read("{title : a,\n title : b}"), "line 2, column 2: this key is in the map twice");
    assert_eq!(to_string([Shape::Circle(f64::NAN)]).unwrap_err().message(), "at `[0].Circle`: Air has no NaN");
    assert!(to_string(BTreeMap::from([("é", 1)])).unwrap_err().message().contains("is no key"));
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert!(from_str::<serde_json::Value>(&deep).unwrap_err().message().ends_with("it nests more than 256 deep"));
}

#[test]
fn a_value_goes_into_other_formats() {
    let value: Value = "{a : [1, 2.5, .(k), .]}".parse().unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), r#"{"a":[1,2.5,"k",null]}"#);
}

#[test]
fn a_number_arrives_whole_or_not_at_all() {
    let json = |text: &str| serde_json::to_string(&text.parse::<Value>().unwrap()).ok();
    for limit in [u128::MAX.to_string(), u64::MAX.to_string(), i64::MAX.to_string()] {
        assert_eq!(json(&limit), Some(limit));
    }
    assert_eq!([json("0E400*1."), json("0-E400*1."), json(&"9".repeat(40))], [None, None, None]);
    assert!(from_str::<f32>("0E39*1.").is_err() && from_str::<f32>(&u128::MAX.to_string()).is_err());
    assert!(from_str::<f64>(&"9".repeat(400)).is_err());
    assert_eq!(from_str::<[f64; 2]>(&format!("[100000000000000000000, 1{}]", "0".repeat(60))), Ok([1e20, 1e60]));

    let mut rng = fastrand::Rng::with_seed(1);
    let floats = std::iter::repeat_with(|| f32::from_bits(rng.u32(..))).filter(|float| float.is_finite());
    for float in floats.take(2000).chain([7.038531e-26, f32::MAX, f32::from_bits(1)]) {
        assert_eq!(from_str(&to_string(float).unwrap()), Ok(float));
    }
}

#[test]
fn a_byte_string_fills_any_sequence_of_its_length() {
    assert_eq!(from_str::<([u8; 2], (u8, u16))>("[byte'0aff', byte'0102']"), Ok(([10, 255], (1, 2))));
    assert!(from_str::<[u8; 1]>("byte'0aff'").is_err() && from_str::<[u8; 3]>("byte'0aff'").is_err());
}
