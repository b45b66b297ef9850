#[derive(Clone, Copy, PartialEq)]
enum Token {
    Number(i64),
    Symbol(char),
}

enum Tree {
    Leaf(Token),
    Operation(Token, Box<Tree>, Box<Tree>),
}

fn tokenize(text: &str) -> Vec<Token> {
    let (mut tokens, mut number) = (Vec::new(), None);
    for character in text.chars() {
        if let Some(digit) = character.to_digit(10) {
            number = Some(i64::from(digit) + 10 * number.unwrap_or(0));
        } else {
            tokens.extend(number.take().map(Token::Number));
            tokens.extend((character != ' ').then_some(Token::Symbol(character)));
        }
    }
    tokens
}

struct Parser {
    tokens: Vec<Token>,
    position: usize,
}

impl Parser {
    fn next(&mut self) -> Token {
        self.position += 1;
        self.tokens[self.position - 1]
    }

    fn atom(&mut self) -> Tree {
        let token = self.next();
        if token != Token::Symbol('(') {
            return Tree::Leaf(token);
        }
        let inside = self.sum();
        self.next();
        inside
    }

    fn product(&mut self) -> Tree {
        let mut tree = self.atom();
        while self.tokens[self.position] == Token::Symbol('*') {
            tree = Tree::Operation(self.next(), Box::new(tree), Box::new(self.atom()));
        }
        tree
    }

    fn sum(&mut self) -> Tree {
        let mut tree = self.product();
        while matches!(self.tokens[self.position], Token::Symbol('+' | '-')) {
            tree = Tree::Operation(self.next(), Box::new(tree), Box::new(self.product()));
        }
        tree
    }
}

fn evaluate(tree: &Tree, x: i64) -> i64 {
    match tree {
        Tree::Operation(Token::Symbol('+'), left, right) => evaluate(left, x) + evaluate(right, x),
        Tree::Operation(Token::Symbol('-'), left, right) => evaluate(left, x) - evaluate(right, x),
        Tree::Operation(_, left, right) => evaluate(left, x) * evaluate(right, x) % 1_000_003,
        Tree::Leaf(Token::Symbol(_)) => x,
        Tree::Leaf(Token::Number(number)) => *number,
    }
}

fn main() {
    let mut total = 0;
    for round in 0..read_size() {
        let tokens = tokenize("(x + 12) * (x - 345) * x + 67 * (x * (x + 8) - 9 * (10 - x)) - 1112 * x;");
        let tree = Parser { tokens, position: 0 }.sum();
        for step in 0..20 {
            total = (total + evaluate(&tree, round + step) + 3_000_009) % 1_000_003;
        }
    }
    println!("{total}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
