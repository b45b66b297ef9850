//! `<lang>`'s benchmarks, which are kernels in a Rust loop: `kernels odd|wide macro|hand`.

use std::error::Error;
use std::hint::black_box;

use pentoxide_macros::include_program;
use pentoxide_runtime::lang::Wide;
use ruint::aliases::U256;

type Outcome = Result<String, pentoxide_runtime::Error>;

const KEY: [u64; 4] = [0x9e37_79b9_7f4a_7c15, 0xf39c_c060_5ced_c835, 0x1082_276b_f3a2_7251, 0xf86c_6a11_d0c1_8e95];

fn odd_by_macro(steps: u64) -> Outcome {
    let (mut state, mut total, mut word) = (1_u64, 0_i32, 7_u32);
    for _ in 0..steps {
        let next = include_program! { |state: u37, total: i21, word: u29| "bench/lang/odd.lang" }?;
        (state, total, word) = (next.state, next.total, next.word);
    }
    Ok(format!("{state} {total} {word}"))
}

fn odd_by_hand(steps: u64) -> Outcome {
    let (mut state, mut total, mut word) = (1_u64, 0_i32, 7_u32);
    for _ in 0..steps {
        let (opcode, operand) = ((word >> 24) as i32, (word as i32) << 21 >> 21);
        state = (state.wrapping_mul(1_103_515_245).wrapping_add(word.into()) & ((1 << 37) - 1)) ^ (state >> 13);
        total = (total + operand * opcode - (total >> 3)) << 11 >> 11;
        word = ((state >> 8) as u32 ^ total as u32) & ((1 << 29) - 1);
    }
    Ok(format!("{state} {total} {word}"))
}

fn wide_by_macro(steps: u64) -> Outcome {
    let (mut state, key) = (Wide::<256, 4>::from_limbs([1, 0, 0, 0]), Wide::<256, 4>::from_limbs(black_box(KEY)));
    for count in 0..steps {
        state = include_program! { |state: u256, key: u256, count: u64| "bench/lang/wide.lang" }?.state;
    }
    Ok(state.to_string())
}

fn wide_by_hand(steps: u64) -> Outcome {
    let (mut state, key) = (U256::ONE, U256::from_limbs(black_box(KEY)));
    for count in 0..steps {
        state = state.wrapping_mul(key).wrapping_add(U256::from(count));
        state ^= state >> 97;
    }
    Ok(state.to_string())
}

fn main() -> Result<(), Box<dyn Error>> {
    let kernel = match &*std::env::args().skip(1).collect::<Vec<String>>().join(" ") {
        "odd macro" => odd_by_macro,
        "odd hand" => odd_by_hand,
        "wide macro" => wide_by_macro,
        "wide hand" => wide_by_hand,
        _ => return Err("expected `odd` or `wide`, and then `macro` or `hand`".into()),
    };
    println!("{}", black_box(kernel)(std::io::read_to_string(std::io::stdin())?.trim().parse()?)?);
    Ok(())
}
