trait Formula {
    fn at(&self, x: i32) -> i32;
}

type Node = Box<dyn Formula>;

struct Constant(i32);
struct Variable;
struct Sum(Node, Node);
struct Product(Node, Node);
struct Choice(Node, Node, Node);

impl Formula for Constant {
    fn at(&self, _: i32) -> i32 {
        self.0
    }
}

impl Formula for Variable {
    fn at(&self, x: i32) -> i32 {
        x
    }
}

impl Formula for Sum {
    fn at(&self, x: i32) -> i32 {
        self.0.at(x).wrapping_add(self.1.at(x))
    }
}

impl Formula for Product {
    fn at(&self, x: i32) -> i32 {
        self.0.at(x).wrapping_mul(self.1.at(x))
    }
}

impl Formula for Choice {
    fn at(&self, x: i32) -> i32 {
        if self.0.at(x) < 0 { self.1.at(x) } else { self.2.at(x) }
    }
}

fn below(seed: &mut i32, limit: i32) -> i32 {
    *seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
    (*seed / 65536 + 32768) % limit
}

fn grow(seed: &mut i32, depth: i32) -> Node {
    match (below(seed, 5), depth) {
        (0 | 1, 0) => Box::new(Variable),
        (_, 0) => Box::new(Constant(below(seed, 99) - 49)),
        (0 | 1, _) => Box::new(Sum(grow(seed, depth - 1), grow(seed, depth - 1))),
        (2 | 3, _) => Box::new(Product(grow(seed, depth - 1), grow(seed, depth - 1))),
        _ => Box::new(Choice(grow(seed, depth - 1), grow(seed, depth - 1), grow(seed, depth - 1))),
    }
}

fn main() {
    let formula = grow(&mut 1, 9);
    println!("{}", (1..=read_size()).rev().fold(0_i32, |total, n| total.wrapping_add(formula.at(n))));
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
