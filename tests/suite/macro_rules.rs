//! What a `macro_rules!` hands to our macros.

use pentoxide_macros::{circle, lang, pagan};
use pentoxide_runtime::Error;

#[test]
fn an_expression_stays_one_operand_in_pagan() -> Result<(), Error> {
    macro_rules! around {
        ($e:expr) => {
            [pagan! { $e == 3 }, pagan! { $e * 2 }, pagan! { !$e }, pagan! { 10 - $e }, pagan! { var x = 0 $e + x }]
                .map(|value| value.and_then(i32::try_from))
        };
    }
    macro_rules! twice {
        ($e:expr) => {
            around!($e * 2)
        };
    }
    assert_eq!(around!(2 | 0), [0, 2, 0, 9, 1].map(Ok));
    assert_eq!(around!(3 == 3), [0, 2, 0, 9, 1].map(Ok));
    assert_eq!(around!(4 - 1), [1, 6, 0, 7, 3].map(Ok));
    assert_eq!(twice!(4 - 1), [0, 12, 0, 4, 6].map(Ok));

    macro_rules! statements {
        ($field:expr, $first:stmt, $lowest:literal) => {
            pagan! { var s = struct { var a = 0 } var n = 0 $first $field = n + $lowest $field }
        };
    }
    assert_eq!(i32::try_from(statements!(s.a, n = 1 + 1, -2147483648)?)?, i32::MIN + 2);
    Ok(())
}

#[test]
fn an_expression_stays_one_operand_in_lang_and_circle() -> Result<(), Error> {
    macro_rules! lowest_bit {
        ($e:expr) => {
            lang! { let x: u8 = 3; let r = $e and 1; }?.r
        };
    }
    macro_rules! plus_nine {
        ($e:expr) => {
            lang! { let x: u16 = 255; let r = $e + 9; }?.r
        };
    }
    assert_eq!((lowest_bit!(x ^ 4), plus_nine!(max | (x, 300))), (1, 309));

    macro_rules! cell {
        ($e:expr) => {
            circle! { (S); (R) := $e = 0; (Twice) := 9 - $e; (S) := 0 }?
        };
    }
    assert_eq!(i32::try_from(cell!(2 || 0).get("R")?)?, 0);
    assert_eq!(i32::try_from(cell!(5 - 1).get("Twice")?)?, 5);
    Ok(())
}
