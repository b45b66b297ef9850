use pentoxide_macros::lang;

use crate::support::{Folder, finish, on_small_thread};

fn output(source: &str) -> String {
    finish(&mut Folder::with(&[("main.lang", source)]).command(&["run", "main.lang"]), b"1").output()
}

#[test]
fn nesting_chains_and_long_tuples_work_at_their_limits() {
    let (nested, sum) = (format!("{}n{}", "(1 + ".repeat(255), ")".repeat(255)), vec!["n"; 1001].join(" + "));
    let long: String = (0..200).map(|index| format!("u{} | {index}, ", 9 + index % 2)).collect();
    let source = format!(
        "let n = read | u12; print | {nested}; print | {sum}; let t = {long}; print | (t[199], t[13], t == t); print | t;"
    );
    assert!(output(&source).starts_with("256\n1001\n(199, 13, 1)\n(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13,"));
}

#[test]
fn a_long_program_hands_its_variables_from_part_to_part() {
    let steps: String =
        (0..1500).map(|index| format!("let v{}, sum = sum, max | (sum + n, v{});\n", index + 70, index)).collect();
    let start: String = (0..70).map(|index| format!("let v{index}: u20 = 0;")).collect();
    assert_eq!(
        output(&format!(
            "let n, other = read | u20, 1.5 * (f32 | 2); let sum = n; {start} {steps} print | (sum, v70, other);"
        )),
        "(1501, 1, 3.0)\n"
    );
}

#[test]
fn a_long_program_warns_once_at_each_place_and_stops_at_an_error() {
    let padding = "n = n * 1 + 0 - 0;\n".repeat(500);
    let source = format!("let n = read | u4;\nprint | n + 15;\nprint | n / n % 2;\n{padding}print | n / (n - 1);");
    let ran = finish(&mut Folder::with(&[("main.lang", &source)]).command(&["run", "main.lang"]), b"1");
    assert_eq!((&*ran.stdout, ran.stderr.matches("overflows").count()), ("0\n1\n", 1));
    ran.fails(1, "division by zero\n --> main.lang:504:");
}

#[test]
fn the_widest_values_work_on_a_small_thread() {
    let low = on_small_thread(|| {
        let one = 1;
        lang! { |one: u65536| let t = one, one, one, one, one, one; let grid = t, t, t, t, t, t; let low = u8 | ~grid[5][one]; let t, grid = true, true; }.unwrap().low
    });
    assert_eq!(low, 254);
}

#[test]
fn past_the_limits_comes_an_error() {
    let check = |source: &str| Folder::with(&[("main.lang", source)]).run(&["check", "main.lang"]);
    check(&"(".repeat(1_000_000)).fails(1, "nest more than 256 deep");
    for link in ["1 + ", "-", "abs | "] {
        check(&(link.repeat(100_000) + "1;")).fails(1, "links");
    }
    for constant in ["1e999999999", "1.0e-999999999", "shl | (1, 1e30)", "1e300000 * 1e300000"] {
        check(&format!("print | {constant};")).fails(1, "more than 1048576 bits");
    }
    check("let t: [u8; 2000000000] = 1;").fails(1, "larger than 16 MiB");
    check(&("let t = true;".to_owned() + &"let t = t, t;".repeat(99))).fails(1, "larger than 16 MiB");
    check(&("let t = true;".to_owned() + &"let t = (t,);".repeat(9999))).fails(1, "nests more than 256 deep");
}
