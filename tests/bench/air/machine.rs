#[derive(Clone, Copy, PartialEq)]
enum Name {
    Push,
    Load,
    Store,
    Copy,
    Add,
    Rest,
    AtMost,
    JumpUnlessZero,
    Label,
    Halt,
}
use Name::*;

fn assemble(listing: &[(Name, i64)]) -> Vec<(Name, i64)> {
    let (mut addresses, mut address) = ([0; 3], 0);
    for &(name, operand) in listing {
        if name == Label { addresses[operand as usize] = address } else { address += 1 }
    }
    let resolve = |&(name, operand): &(Name, i64)| match name {
        Label => None,
        JumpUnlessZero => Some((name, addresses[operand as usize])),
        _ => Some((name, operand)),
    };
    listing.iter().filter_map(resolve).collect()
}

fn execute(program: &[(Name, i64)]) -> Option<i64> {
    let (mut stack, mut registers, mut counter) = (Vec::new(), [0_i64; 3], 0);
    loop {
        let (name, operand) = program[counter];
        counter += 1;
        match name {
            Push => stack.push(operand),
            Load => stack.push(registers[operand as usize]),
            Store => registers[operand as usize] = stack.pop()?,
            Copy => stack.push(*stack.last()?),
            Add => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                stack.push(left + right);
            }
            Rest => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                stack.push(left % right);
            }
            AtMost => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                stack.push(i64::from(left <= right));
            }
            JumpUnlessZero if stack.pop()? != 0 => counter = operand as usize,
            JumpUnlessZero | Label => {}
            Halt => return stack.pop(),
        }
    }
}

fn main() {
    #[rustfmt::skip]
    let listing = [
        (Push, 1), (Store, 0), (Label, 0), (Push, 1), (Store, 1), (Label, 1), (Load, 0), (Load, 1), (Rest, 0),
        (JumpUnlessZero, 2), (Load, 2), (Load, 1), (Add, 0), (Store, 2), (Label, 2), (Load, 1), (Push, 1), (Add, 0),
        (Copy, 0), (Store, 1), (Load, 0), (AtMost, 0), (JumpUnlessZero, 1), (Load, 0), (Push, 1), (Add, 0), (Copy, 0),
        (Store, 0), (Push, read_size()), (AtMost, 0), (JumpUnlessZero, 0), (Load, 2), (Halt, 0),
    ];
    println!("{}", execute(&assemble(&listing)).expect("the stack holds enough"));
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
