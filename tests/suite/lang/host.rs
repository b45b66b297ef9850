use pentoxide_macros::lang;
use pentoxide_runtime::Error;

use crate::support::{Folder, finish, printed};

#[test]
fn typed_captures_go_in_and_each_name_is_a_field() -> Result<(), Error> {
    let (word, nibble, table, mixed) = (0x1234, true, vec![7_u64; 16], (-1, 0.5_f32));
    let (f, g) = (|byte: u8| u32::from(byte) + 1, |a: u8, b: i16| i32::from(a) * i32::from(b));
    let fields = lang! { |word: u32, nibble: u4, table: [u8; 16], mixed: [i3, f64], f: fn(u8) -> u8, g: fn(u8, i9) -> i20|
        let type, self = f | table[nibble], g | (3, -100);
        let low = u12 | word;
        low = low + 1;
        let half = mixed[1];
    }?;
    assert_eq!((fields.r#type, fields.self_2, fields.low, fields.half), (8_u8, -300_i32, 0x235_u16, 0.5));
    assert!(format!("{fields:?}").ends_with("low: u12 = 565\nhalf: f64 = 0.5\n"));
    Ok(())
}

#[test]
fn a_rust_value_that_does_not_fit_is_an_error() {
    let (n, short, f) = (16, [1, 2], || -1);
    assert_eq!(lang! { |n: u4| }.unwrap_err().message(), "16 does not fit `u4`");
    assert_eq!(lang! { |short: [u8; 3]| }.unwrap_err().message(), "expected 3 elements, found 2");
    assert_eq!(lang! { |f: fn() -> u200| f | (); }.unwrap_err().message(), "-1 does not fit `u200`");
    assert_eq!(lang! { |n: u8| 1 / (n - 16); }.unwrap_err().message(), "division by zero");
}

#[test]
fn it_reads_and_prints_where_it_is_told() {
    assert_eq!(
        printed("0x10 -2.5", || lang! { r#"let `a b` = read | u9; print | (`a b`, read | f32, 1e30);"# }),
        format!("(16, -2.5, 1{:030})\n", 0)
    );
}

#[test]
fn an_overflow_at_run_time_warns_once_for_each_place() {
    let folder = Folder::with(&[("main.lang", "let a = read | u8;\nprint | (a + 1,\n a * 2);")]);
    let ran = finish(&mut folder.command(&["run", "main.lang"]), b"255");
    assert_eq!(ran.stderr.matches("warning: this operation overflows").count(), 2);
    assert!(ran.stderr.contains("main.lang:2:12") && ran.stderr.contains("main.lang:3:4"));

    // In a loop, only another process can count the lines.
    if std::env::var_os("PENTOXIDE_LOOP").is_some() {
        return (250..=255).for_each(|a| _ = lang! { |a: u8| a + 9; });
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let ran = finish(again.arg("an_overflow_at_run_time_warns_once").env("PENTOXIDE_LOOP", "1"), b"");
    assert_eq!(ran.stderr.matches("warning").count(), 1);
}

#[test]
fn min_and_max_order_the_zeros_and_pass_over_nan_whether_known_or_not() -> Result<(), Error> {
    let expected = "all: [f32; 6] = (0.0, 0.0, -0.0, -0.0, 1.0, 1.0)\n";
    let known = lang! {
        let z: f32 = 0;
        let all = max | (-z, z), max | (z, -z), min | (-z, z), min | (z, -z), max | (z / z, 1), min | (1, z / z);
    }?;
    let z = std::hint::black_box(0.0_f32);
    let captured = lang! { |z: f32|
        let all = max | (-z, z), max | (z, -z), min | (-z, z), min | (z, -z), max | (z / z, 1), min | (1, z / z);
    }?;
    assert!(known.to_string().ends_with(expected) && captured.to_string().ends_with(expected));
    Ok(())
}

#[test]
fn the_operand_of_a_flipped_constant_wraps_first_and_warns() {
    let source =
        "let a: u8 = ~300 / 2;\nlet b: i4 = ~9 / 2;\nlet c: u8 = ~(0 - 2) + 1;\nlet d: i4 = ~7;\nprint | (a, b, c, d);";
    let ran = crate::support::run("main.lang", source);
    assert_eq!((&*ran.stdout, ran.stderr.matches("warning").count()), ("(105, 3, 2, -8)\n", 3));
}
