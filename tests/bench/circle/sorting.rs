fn main() {
    let (n, mut seed) = (read_size() as usize, 42_i64);
    let random = |_| {
        seed = seed * 48271 % 2_147_483_647;
        seed % 1_000_000
    };
    let (mut items, mut gap): (Vec<i64>, usize) = ((0..n).map(random).collect(), 1);
    while gap * 3 < n {
        gap = gap * 3 + 1;
    }
    while gap > 0 {
        for i in gap..n {
            let (held, mut j) = (items[i], i);
            while j >= gap && items[j - gap] > held {
                items[j] = items[j - gap];
                j -= gap;
            }
            items[j] = held;
        }
        gap = (gap - 1) / 3;
    }
    println!("{}", items.iter().fold(0, |sum, item| (sum * 31 + item) % 1_000_000_007));
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
