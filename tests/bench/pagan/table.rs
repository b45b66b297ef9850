struct Entry<K> {
    key: K,
    value: i32,
    next: Option<Box<Entry<K>>>,
}

struct Table<K> {
    hash: fn(&K) -> i32,
    buckets: Vec<Option<Box<Entry<K>>>>,
}

impl<K: PartialEq> Table<K> {
    fn new(hash: fn(&K) -> i32) -> Table<K> {
        Table { hash, buckets: (0..4096).map(|_| None).collect() }
    }

    fn add(&mut self, key: K, amount: i32) -> i32 {
        let bucket = &mut self.buckets[(self.hash)(&key).rem_euclid(4096) as usize];
        let mut found = bucket.as_mut();
        while let Some(entry) = found {
            if entry.key == key {
                entry.value = entry.value.wrapping_add(amount);
                return entry.value;
            }
            found = entry.next.as_mut();
        }
        *bucket = Some(Box::new(Entry { key, value: amount, next: bucket.take() }));
        amount
    }
}

fn main() {
    let mut counts = Table::new(|text: &String| text.bytes().skip(1).fold(0, |code, digit| code * 31 + i32::from(digit - b'0')));
    let mut sums = Table::new(|number: &i32| number * 40503);
    let (mut seed, mut check) = (1_i32, 0_i32);
    for n in (1..=read_size()).rev() {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
        let number = seed / 524_288 + 4096;
        let found = [counts.add(format!("w{number}"), 1), sums.add(number, n), sums.add(number / 3, 1)];
        check = found.into_iter().fold(check, i32::wrapping_add);
    }
    println!("{check}");
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
