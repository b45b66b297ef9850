//! The twin of `machine.crcl`.

#[rustfmt::skip]
const LISTING: [i64; 76] = [
    1, 0, 9, 37, 1, 0, 2, 1, 1, 1, 0, 1, 7, 0, 9, 28, 1, 2, 0, 1, 3, 0, 2, 2, 1, 1, 0, 2, 5, 0, 9, 23, 1, 1, 0, 3, 4, 0,
    0, 1, 3, 0, 2, 1, 8, 4, 1, 1, 0, 2, 6, 0, 2, 1, 8, 4, 1, 0, 0, -1, 3, 0, 2, 0, 8, 0, 10, 0, 10, 0, 10, 0, 10, 0, 10, 0,
];

fn binary(stack: &mut Vec<i64>, operation: fn(i64, i64) -> i64) {
    let (right, left) = (stack.pop().expect("an operand"), stack.pop().expect("an operand"));
    stack.push(operation(left, right));
}

fn main() {
    let (listing, mut registers, mut stack) = (LISTING.to_vec(), vec![read_size(), 0, 0], Vec::new());
    let mut next = 0;
    loop {
        let (opcode, argument) = (listing[2 * next], listing[2 * next + 1]);
        next += 1;
        match opcode {
            0 => stack.push(argument),
            1 => stack.push(registers[argument as usize]),
            2 => registers[argument as usize] = stack.pop().expect("an operand"),
            3 => binary(&mut stack, |a, b| a + b),
            4 => binary(&mut stack, |a, b| a * b),
            5 => binary(&mut stack, |a, b| a % b),
            6 => binary(&mut stack, |a, b| a / b),
            7 => binary(&mut stack, |a, b| i64::from(a > b)),
            8 => next = argument as usize,
            9 if stack.pop() == Some(0) => next = argument as usize,
            9 => {}
            _ => break,
        }
    }
    println!("{}", registers[2]);
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
