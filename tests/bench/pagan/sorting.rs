use std::rc::Rc;

fn sort<T: Clone>(items: &mut [T], spare: &mut [T], before: &impl Fn(&T, &T) -> bool) {
    if items.len() > 1 {
        let (middle, high) = (items.len() / 2, items.len());
        sort(&mut items[..middle], &mut spare[..middle], before);
        sort(&mut items[middle..], &mut spare[middle..], before);
        let (mut left, mut right) = (0, middle);
        for out in spare.iter_mut() {
            if right == high || left < middle && !before(&items[right], &items[left]) {
                *out = items[left].clone();
                left += 1;
            } else {
                *out = items[right].clone();
                right += 1;
            }
        }
        items.clone_from_slice(spare);
    }
}

fn median<T: Clone>(count: i32, mut make: impl FnMut() -> T, before: impl Fn(&T, &T) -> bool) -> T {
    let mut items: Vec<T> = (0..count).map(|_| make()).collect();
    let mut spare = items.clone();
    sort(&mut items, &mut spare, &before);
    items[items.len() / 2].clone()
}

struct Person {
    age: i32,
}

fn main() {
    let (n, mut seed) = (read_size(), 1_i32);
    let mut random = || {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
        seed / 256
    };
    println!("{}", median(n, &mut random, |a, b| a < b));
    println!("{}", median(n / 10, || Rc::<str>::from(format!("w{}", random())), |a, b| a < b));
    println!("{}", median(n / 10, || Rc::new(Person { age: random() }), |a, b| a.age > b.age).age);
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
