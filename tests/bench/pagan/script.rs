#[derive(Clone, PartialEq, Debug)]
enum Token {
    End,
    Number(i32),
    Name(String),
    Symbol(u8),
}

enum Node {
    Literal(i32),
    Variable(usize),
    Operation(u8, Box<Node>, Box<Node>),
    Assignment(usize, Box<Node>),
    Choice(Box<Node>, Box<Node>, Box<Node>),
    Loop(Box<Node>, Box<Node>),
    Sequence(Vec<Node>),
}

impl Node {
    fn run(&self, memory: &mut [i32]) -> i32 {
        match self {
            Node::Literal(value) => *value,
            Node::Variable(slot) => memory[*slot],
            Node::Operation(operator, left, right) => {
                let (a, b) = (left.run(memory), right.run(memory));
                match operator {
                    b'+' => a + b,
                    b'-' => a - b,
                    b'*' => a * b,
                    b'<' => i32::from(a < b),
                    b'/' => a / b,
                    _ => a % b,
                }
            }
            Node::Assignment(slot, value) => {
                memory[*slot] = value.run(memory);
                0
            }
            Node::Choice(test, yes, no) => if test.run(memory) != 0 { yes.run(memory) } else { no.run(memory) },
            Node::Loop(test, body) => {
                while test.run(memory) != 0 {
                    body.run(memory);
                }
                0
            }
            Node::Sequence(steps) => {
                steps.iter().for_each(|step| _ = step.run(memory));
                0
            }
        }
    }
}

fn slot_of(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })
}

struct Parser<'a> {
    rest: &'a str,
    token: Token,
    names: &'a mut Vec<String>,
}

impl<'a> Parser<'a> {
    fn run(&mut self, test: impl Fn(&u8) -> bool) -> &'a str {
        let text;
        (text, self.rest) = self.rest.split_at(self.rest.bytes().take_while(test).count());
        text
    }

    fn take(&mut self) -> Token {
        self.run(|&c| c == b' ');
        let next = match self.rest.bytes().next() {
            None => Token::End,
            Some(b'0'..=b'9') => Token::Number(self.run(u8::is_ascii_digit).parse().unwrap()),
            Some(b'a'..=b'z') => Token::Name(self.run(u8::is_ascii_lowercase).to_owned()),
            Some(c) => {
                self.rest = &self.rest[1..];
                Token::Symbol(c)
            }
        };
        std::mem::replace(&mut self.token, next)
    }

    fn expect(&mut self, symbol: u8) {
        assert_eq!(self.take(), Token::Symbol(symbol));
    }

    fn atom(&mut self) -> Node {
        match self.take() {
            Token::Number(value) => Node::Literal(value),
            Token::Name(name) => Node::Variable(slot_of(self.names, &name)),
            Token::Symbol(b'(') => (self.comparison(), self.expect(b')')).0,
            other => panic!("found {other:?}"),
        }
    }

    fn chain(&mut self, operators: &[u8], operand: impl Fn(&mut Self) -> Node) -> Node {
        let mut node = operand(self);
        while let Token::Symbol(operator) = self.token && operators.contains(&operator) {
            self.take();
            node = Node::Operation(operator, Box::new(node), Box::new(operand(self)));
        }
        node
    }

    fn comparison(&mut self) -> Node {
        self.chain(b"<", |parser| parser.chain(b"+-", |parser| parser.chain(b"*/%", Self::atom)))
    }

    fn block(&mut self) -> Node {
        let mut steps = Vec::new();
        self.expect(b'{');
        while self.token != Token::Symbol(b'}') {
            steps.push(self.statement());
        }
        self.take();
        Node::Sequence(steps)
    }

    fn statement(&mut self) -> Node {
        let Token::Name(word) = self.take() else { panic!("expected a name") };
        match word.as_str() {
            "while" => Node::Loop(self.comparison().into(), self.block().into()),
            "if" => Node::Choice(self.comparison().into(), self.block().into(), self.block().into()),
            _ => {
                self.expect(b'=');
                Node::Assignment(slot_of(self.names, &word), self.comparison().into())
            }
        }
    }
}

const SOURCE: &str = "{ start = 1 while start < 30 { x = start + round % 50 \
    while 1 < x { if x % 2 { x = 3 * x + 1 } { x = x / 2 } steps = (steps + x) % 1000003 } start = start + 1 } }";

fn main() {
    let rounds: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let (mut names, mut memory) = (Vec::new(), [0; 16]);
    for round in 0..rounds {
        memory[slot_of(&mut names, "round")] = round;
        let mut parser = Parser { rest: SOURCE, token: Token::End, names: &mut names };
        parser.take();
        parser.block().run(&mut memory);
    }
    println!("{}", memory[slot_of(&mut names, "steps")]);
}
