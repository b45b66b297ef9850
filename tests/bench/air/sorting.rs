fn sink(heap: &mut [i64], mut at: usize, size: usize, before: fn(i64, i64) -> bool) {
    let item = heap[at];
    while 1 + 2 * at < size {
        let mut child = 1 + 2 * at;
        if child + 1 < size && before(heap[child], heap[child + 1]) {
            child += 1;
        }
        if !before(item, heap[child]) {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = item;
}

fn main() {
    let (n, mut seed) = (read_size() as usize, 42_i64);
    let random = |_| {
        seed = seed * 48271 % 2_147_483_647;
        seed % 1_000_000
    };
    let mut items: Vec<i64> = (0..n).map(random).collect();
    for at in (0..n).rev() {
        sink(&mut items, at, n, |a, b| a < b);
    }
    for last in (1..n).rev() {
        items.swap(0, last);
        sink(&mut items, 0, last, |a, b| a < b);
    }
    println!("{}", items.iter().fold(0, |sum, item| (sum * 31 + item) % 1_000_000_007));
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
