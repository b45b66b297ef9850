use pentoxide_macros::circle;
use pentoxide_runtime::Error;

use crate::support::printed;

#[test]
fn captures_go_into_their_cells_and_cells_are_read_by_name() -> Result<(), Error> {
    let (n, huge) = (7_u8, u128::MAX);
    let memory = circle! { |n, huge|
        (S);
        // Two parentheses that touch are an array.
        (P) := n; (Twice) := ( (P) ) + ((5; (n)))(1); (Third) := (n) / 3; (3) := (huge) - 1; (Code) := ((1));
        (S) := 0
    }?;
    assert_eq!(i32::try_from(memory.get("Twice")?)?, 14);
    assert_eq!(u128::try_from(memory.get("259")?)?, u128::MAX - 1);
    assert_eq!(
        i32::try_from(memory.get("Third")?).unwrap_err().message(),
        "expected π times an integer that fits `i32`, found 7 / 3"
    );
    assert_eq!([memory.get("Code")?, memory.get("Unset")?].map(|value| value.to_string()), ["<an array>", "π"]);
    assert!(memory.get("no word").is_err());
    Ok(())
}

#[test]
fn the_macro_works_inside_macro_rules_and_uses_the_supplied_streams() {
    macro_rules! shift {
        ($by:literal) => {
            circle! { (S); (std_input); (std_output_char) := (std_input_char) + $by; (std_output); (S) := 0 }
        };
    }
    assert_eq!(printed("a", || shift!(2)), "c");
}

#[test]
fn vectors_grow_both_ways_and_stay_sparse_where_they_are() -> Result<(), Error> {
    let memory = circle! {
        (S); (V) := ((0)); (I) := 0; (Far) := 1; (Sum) := 0;
        (( (I) < 3000; (V)( 0 - (I) * 1 ) := (I); ( Heap + (I) * 7919 % 3000 ) := 2; ( Tape + (I) * 7919 / 1 % 3000 * 1 ) := (I); (I) := (I) + 1 ));
        (( (Far) < 1000000000000000000000; (V)( (Far) * 1 ) := 5; (Far) := (Far) + (Far) ));
        (( (I); (I) := (I) - 1; (Sum) := (Sum) + (V)( 0 - (I) * 1 ) + ( Tape + (I) * 1 ) ));
        (Last) := (V)(4611686018427387904 * 1) + (V)(3 * 1);
        (S) := 0
    }?;
    assert_eq!([i32::try_from(memory.get("Sum")?)?, i32::try_from(memory.get("Last")?)?], [2999 * 3000, 6]);
    Ok(())
}

#[test]
fn counters_that_a_loop_multiplies_grow_past_64_bits() -> Result<(), Error> {
    let n = 10_u128.pow(30);
    let memory = circle! { |n| (S); (Sum) := 0; (( (n); (n) := (n) - 1; (Sum) := (Sum) + 3 )); (S) := 0 }?;
    assert_eq!(u128::try_from(memory.get("Sum")?)?, 3 * 10_u128.pow(30));
    Ok(())
}

#[test]
fn the_host_reads_cells_that_only_a_pointer_has_reached() -> Result<(), Error> {
    let n = 2;
    let memory = circle! { |n|
        (S); (V) := V_a; ( (V) ) := 5;
        (P) := Heap; (( (n); ( (P) ) := 7 + (n); (P) := 0; (n) := (n) - 1 ));
        ( Rows + (n) * 1 * 1 + (n) * 1 ) := 4;
        (S) := 0
    }?;
    let cells = ["V_a", "Heap", "0", "Rows", "1"].map(|name| memory.get(name).map(|value| value.to_string()));
    assert_eq!(cells.into_iter().collect::<Result<Vec<_>, _>>()?, ["5π", "9π", "8π", "4π", "π"]);
    Ok(())
}
