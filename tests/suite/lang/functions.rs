use std::panic::catch_unwind;

use pentoxide_macros::lang;
use pentoxide_runtime::lang::Wide;
use pentoxide_tests::package::Package;

lang! {
    /// Splits a word into its high twelve bits and its signed low four.
    pub const fn split(word: u16) -> [u12, i4] {
        let high = u12 | shr | (word, 4);
        (high, i4 | word)
    }
    fn parity(bytes: [u8; 2]) -> u1 { u1 | (bytes[0] ^ bytes[1]) }
    const fn average(a: u8, b: u8) -> u8 { u8 | ((u9 | a) + (u9 | b)) / 2 }
    const fn wrapping(a: u12, b: u12) -> u12 {
        a + b //! allow(overflow)
    }
    const fn strict(a: i5, b: i5) -> i5 {
        a / b - 1 //! deny(overflow)
    }
    const fn pick(table: [u4; 3], index: i8) -> u4 { table[index] }
    fn square(a: u100) -> u200 { (u200 | a) * (u200 | a) }
}

#[test]
fn a_function_is_an_ordinary_one_and_works_in_a_constant() {
    const PARTS: (u16, i8) = split(0xabcd);
    assert_eq!((PARTS, parity([3, 4]), const { average(255, 253) }), ((0xabc, -3), 1, 254));
    assert_eq!((const { wrapping(4095, 2) }, const { strict(-15, 3) }, const { pick([1, 2, 3], 2) }), (1, -6, 3));
    let square: Wide<200, 4, false> = square(1 << 99);
    assert_eq!(square.to_string(), "401734511064747568885490523085290650630550748445698208825344");
}

#[test]
fn a_fault_is_a_panic() {
    let cases: [(fn(), &str); 7] = [
        (|| _ = wrapping(4096, 0), "`a` has a value that does not fit `u12`"),
        (|| _ = pick([1, 16, 3], 0), "`table` has a value that does not fit `u4`"),
        (|| _ = square(1 << 100), "`a` has a value that does not fit `u100`"),
        (|| _ = strict(-16, -1), ": this operation overflows its type"),
        (|| _ = strict(1, 0), "division by zero"),
        (|| _ = pick([1, 2, 3], 3), "the index is out of range for 3 elements"),
        (|| _ = pick([1, 2, 3], -1), "the index is out of range for 3 elements"),
    ];
    for (call, expected) in cases {
        let payload = catch_unwind(call).unwrap_err();
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied()).unwrap();
        assert!(message.ends_with(expected), "{message}");
    }
}

/// Each body is a function, and a program whose result has to be the same for all the arguments.
macro_rules! agree {
    ($(($a:ident: $first:ident, $b:ident: $second:ident) -> $result:tt { $($body:tt)* })*) => {$({
        lang! {
            //! file allow(overflow)
            const fn function($a: $first, $b: $second) -> $result { $($body)* }
        }
        for ($a, $b) in (-16..16).flat_map(|a| (0..8).map(move |b| (a, b))) {
            let program = lang! { |$a: $first, $b: $second|
                //! file allow(overflow)
                let result: $result = $($body)*;
            };
            assert_eq!(format!("{:?}", catch_unwind(|| function($a, $b)).ok()), format!("{:?}", program.ok().map(|all| all.result)), "{} {}", $a, $b);
        }
    })*};
}

#[test]
fn a_function_computes_what_a_program_does() {
    agree! {
        (a: i5, b: u3) -> [i5; 6] { (a + (i5 | b), a - 9, a * (i5 | b), -a, abs | a, ~a) }
        (a: i5, b: u3) -> [i5; 2] { (a / ((i5 | b) - 3), a % ((i5 | b) - 4)) }
        (a: i5, b: u3) -> [u3; 7] { (-b, ~b, b - 5, abs | b, shl | (b, b), shr | (b, b), u3 | a) }
        (a: i5, b: u3) -> [i5; 5] { (shl | (a, b), shr | (a, b), min | (a, i5 | b), max | (a, 3), (a and 6 or 1) ^ -9) }
        (a: i5, b: u3) -> u3 { shl | (b, a) }
        (a: i5, b: u3) -> [u1; 4] { (a < (i5 | b), a >= 2, (a, b) == (3, 4), (b, b, 2) != (u3 | a, 2, b)) }
        (a: i5, b: u3) -> [i3, u2, f32, f64] { (i3 | (f32 | a) / 1.5, u2 | f64 | a, min | (f32 | a, -0.0), max | ((f64 | a) / (f64 | b), 0.5)) }
        (a: i5, b: u3) -> [u128, i100] { (u128 | a, shl | (i100 | a, (u8 | b) * 30)) }
    }
}

#[test]
fn a_crate_without_std_or_the_runtime_evaluates_a_function_in_a_constant() {
    let package = Package::with_dependencies(
        "firmware",
        2024,
        "pentoxide-macros = { path = \"$ROOT/macros\", default-features = false, features = [\"lang\"] }\n\
         [lib]\nname = \"registers\"\npath = \"lib.rs\"",
    );
    package.write(
        "lib.rs",
        "#![no_std]\n#![forbid(warnings, unsafe_code)]\n\
         pentoxide_macros::lang! { pub const fn field(word: u32) -> i7 { import \"shift.lang\"; i7 | shr | (word, shift) } }\n\
         pub const FIELD: i8 = field(0x7e0);",
    );
    package.write("shift.lang", "let shift: u8 = 4;");
    package.write("main.rs", "fn main() { print!(\"{}\", registers::FIELD); }");
    assert_eq!(crate::support::finish(&mut package.cargo("run"), b"").output(), "-2");
}
