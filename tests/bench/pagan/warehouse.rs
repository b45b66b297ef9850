use std::collections::VecDeque;

#[derive(Clone, Copy)]
struct Order {
    cost: i32,
    amount: i32,
    placed: i32,
}

#[derive(Clone, Copy)]
enum Action {
    Arrive,
    Restock(usize),
    Packed(i32, Order),
}

#[derive(Clone, Copy)]
struct Event {
    time: i32,
    number: i32,
    action: Action,
}

impl Event {
    fn precedes(&self, other: &Event) -> bool {
        (self.time, self.number) < (other.time, other.number)
    }
}

struct Product {
    price: i32,
    stock: i32,
    ordered: bool,
}

enum Refusal {
    TooMany,
    SoldOut,
}

#[derive(Default)]
struct Warehouse {
    seed: i32,
    events: Vec<Event>,
    serial: i32,
    now: i32,
    products: Vec<Product>,
    waiting: VecDeque<Order>,
    idle: VecDeque<i32>,
}

impl Warehouse {
    fn roll(&mut self, sides: i32) -> i32 {
        self.seed = (self.seed * 421 + 54773) % 2592007;
        self.seed % sides
    }

    fn after(&mut self, delay: i32, action: Action) {
        let (event, mut i) = (Event { time: self.now + delay, number: self.serial, action }, self.events.len());
        self.serial += 1;
        self.events.push(event);
        while i > 0 && event.precedes(&self.events[(i - 1) / 2]) {
            self.events[i] = self.events[(i - 1) / 2];
            i = (i - 1) / 2;
        }
        self.events[i] = event;
    }

    fn step(&mut self) -> Option<Action> {
        let events = &mut self.events;
        let (event, moved, mut i, mut child) = (*events.first()?, events.pop()?, 0, 1);
        while child < events.len() {
            child += usize::from(child + 1 < events.len() && events[child + 1].precedes(&events[child]));
            if !events[child].precedes(&moved) {
                break;
            }
            events[i] = events[child];
            (i, child) = (child, 2 * child + 1);
        }
        if let Some(place) = events.get_mut(i) {
            *place = moved;
        }
        self.now = event.time;
        Some(event.action)
    }

    fn reserve(&mut self, index: usize, amount: i32) -> Result<i32, Refusal> {
        let product = &mut self.products[index];
        if amount > 8 {
            return Err(Refusal::TooMany);
        }
        if amount > product.stock {
            if !std::mem::replace(&mut product.ordered, true) {
                let delay = 50 + self.roll(100);
                self.after(delay, Action::Restock(index));
            }
            return Err(Refusal::SoldOut);
        }
        product.stock -= amount;
        Ok(amount * product.price)
    }

    fn dispatch(&mut self) {
        while !self.waiting.is_empty() && let Some(pace) = self.idle.pop_front() {
            let order = self.waiting.pop_front().unwrap();
            self.after(pace * order.amount, Action::Packed(pace, order));
        }
    }
}

fn main() {
    let limit: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let mut house = Warehouse { seed: 7, idle: (0..12).map(|i| 3 + i % 5).collect(), ..Warehouse::default() };
    house.products = (0..40).map(|_| Product { price: 5 + house.roll(95), stock: 20, ordered: false }).collect();
    let (mut arrived, mut takings, mut delays, mut too_many, mut sold_out) = (0, 0, 0, 0, 0);
    house.after(0, Action::Arrive);
    while let Some(action) = house.step() {
        match action {
            Action::Arrive => {
                arrived += 1;
                if arrived < limit {
                    let delay = 1 + house.roll(4);
                    house.after(delay, Action::Arrive);
                }
                let (product, amount) = (house.roll(40) as usize, 1 + house.roll(9));
                match house.reserve(product, amount) {
                    Err(Refusal::TooMany) => too_many += 1,
                    Err(Refusal::SoldOut) => sold_out += 1,
                    Ok(cost) => {
                        house.waiting.push_back(Order { cost, amount, placed: house.now });
                        house.dispatch();
                    }
                }
            }
            Action::Restock(index) => {
                house.products[index].stock += 200;
                house.products[index].ordered = false;
            }
            Action::Packed(pace, order) => {
                takings = (takings + order.cost) % 1000003;
                delays = (delays + house.now - order.placed) % 1000003;
                house.idle.push_back(pace);
                house.dispatch();
            }
        }
    }
    println!("{takings} {delays} {too_many} {sold_out}");
}
