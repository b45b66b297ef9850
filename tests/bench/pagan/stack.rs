use std::rc::Rc;

#[derive(Clone)]
enum Value {
    Number(i32),
    Text(Rc<str>),
}

enum Instruction {
    Push(Value),
    Load(&'static str),
    Store(&'static str),
    Add,
    Sub,
    Mul,
    Dup,
    Jz(usize),
    Jmp(usize),
    Print,
}

use Instruction::*;
use Value::*;

fn number(stack: &mut Vec<Value>) -> i32 {
    match stack.pop().unwrap() {
        Number(number) => number,
        Text(text) => text.parse().unwrap_or(0),
    }
}

fn variable<'a>(variables: &'a mut Vec<(&'static str, Value)>, wanted: &'static str) -> &'a mut Value {
    let index = variables.iter().rposition(|&(name, _)| name == wanted).unwrap_or_else(|| {
        variables.push((wanted, Number(0)));
        variables.len() - 1
    });
    &mut variables[index].1
}

fn main() {
    let n: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    #[rustfmt::skip]
    let code = vec![
        Push(Number(0)), Store("sum"), Push(Number(n)), Store("count"),
        Load("count"), Jz(17),
        Load("sum"), Load("count"), Dup, Mul, Add, Store("sum"),
        Load("count"), Push(Number(1)), Sub, Store("count"), Jmp(4),
        Push(Text("sum is ".into())), Load("sum"), Add, Print,
    ];
    let (mut stack, mut variables, mut next) = (Vec::new(), Vec::new(), 0);
    while let Some(now) = code.get(next) {
        next += 1;
        match now {
            Push(value) => stack.push(value.clone()),
            Load(name) => stack.push(variable(&mut variables, name).clone()),
            Store(name) => *variable(&mut variables, name) = stack.pop().unwrap(),
            Add => {
                let right = number(&mut stack);
                let sum = match stack.pop().unwrap() {
                    Number(left) => Number(left.wrapping_add(right)),
                    Text(left) => Text(format!("{left}{right}").into()),
                };
                stack.push(sum);
            }
            Sub | Mul => {
                let (right, left) = (number(&mut stack), number(&mut stack));
                stack.push(Number(if matches!(now, Sub) { left.wrapping_sub(right) } else { left.wrapping_mul(right) }));
            }
            Dup => stack.push(stack[stack.len() - 1].clone()),
            &Jz(target) => next = if number(&mut stack) == 0 { target } else { next },
            &Jmp(target) => next = target,
            Print => match stack.pop().unwrap() {
                Number(number) => println!("{number}"),
                Text(text) => println!("{text}"),
            },
        }
    }
}
