struct Customer {
    basket: i64,
    member: bool,
    since: i64,
}

#[derive(Default)]
struct Queue {
    front: Vec<Customer>,
    back: Vec<Customer>,
}

impl Queue {
    fn size(&self) -> usize {
        self.front.len() + self.back.len()
    }

    fn leave(&mut self) -> Customer {
        if self.front.is_empty() {
            self.front.extend(self.back.drain(..).rev());
        }
        self.front.pop().expect("someone waits")
    }
}

type Price = Box<dyn Fn(&Customer) -> i64>;

struct Till {
    line: Queue,
    price: Price,
    takings: i64,
    waited: i64,
}

fn discount(percent: i64) -> Price {
    Box::new(move |c| if c.member { c.basket - c.basket * percent / 100 } else { c.basket })
}

fn main() {
    let bonus: Price = Box::new(|c| if c.member && c.basket > 500 { c.basket - 50 } else { c.basket });
    let prices: [Price; 4] = [Box::new(|c| c.basket), discount(5), bonus, discount(12)];
    let mut tills = Vec::from(prices.map(|price| Till { line: Queue::default(), price, takings: 0, waited: 0 }));
    let mut seed = 7_i64;
    let mut draw = |limit: i64| {
        seed = seed * 48271 % 2_147_483_647;
        seed % limit
    };
    for time in 0..read_size() {
        let best = tills.iter_mut().min_by_key(|till| till.line.size()).expect("there are tills");
        best.line.back.push(Customer { basket: 1 + draw(1000), member: draw(3) == 0, since: time });
        for till in &mut tills {
            if draw(100) < 26 && till.line.size() > 0 {
                let customer = till.line.leave();
                till.takings += (till.price)(&customer);
                till.waited += time - customer.since;
            }
        }
    }
    println!("{}", tills.iter().fold(0, |check, till| check * 3 + till.takings + till.waited));
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
