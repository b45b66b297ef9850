use std::cell::RefCell;
use std::rc::{Rc, Weak};

#[derive(Default)]
struct Seat {
    id: i32,
    next: RefCell<Option<Rc<Seat>>>,
    previous: RefCell<Weak<Seat>>,
}

fn next(seat: &Seat) -> Rc<Seat> {
    seat.next.borrow().clone().expect("a ring has no end")
}

fn link(seat: &Rc<Seat>, following: Rc<Seat>) {
    following.previous.replace(Rc::downgrade(seat));
    seat.next.replace(Some(following));
}

fn ring(size: i32) -> Rc<Seat> {
    let first = Rc::new(Seat { id: 1, ..Seat::default() });
    let mut last = Rc::clone(&first);
    while last.id < size {
        link(&last, Rc::new(Seat { id: last.id + 1, ..Seat::default() }));
        last = next(&last);
    }
    link(&last, Rc::clone(&first));
    first
}

fn main() {
    let mut total = 0;
    for n in 1..=read_size() {
        let mut seat = ring(20 + n % 30);
        for _ in 10..20 + n % 30 {
            seat = next(&next(&seat));
            let previous = seat.previous.borrow().upgrade().expect("it is in the ring");
            seat = next(&seat);
            link(&previous, Rc::clone(&seat));
        }
        total += seat.id;
        seat.next.take();
    }
    println!("{total}");
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
