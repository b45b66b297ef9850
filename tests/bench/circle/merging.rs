//! The twin of `merging.crcl`.

fn merge(left: &[i64], right: &[i64]) -> Vec<i64> {
    let (mut merged, mut i, mut j) = (Vec::with_capacity(left.len() + right.len()), 0, 0);
    while i + j < left.len() + right.len() {
        if j == right.len() || i < left.len() && left[i] <= right[j] {
            merged.push(left[i]);
            i += 1;
        } else {
            merged.push(right[j]);
            j += 1;
        }
    }
    merged
}

fn sort(list: Vec<i64>) -> Vec<i64> {
    if list.len() <= 1 {
        return list;
    }
    let (left, right) = list.split_at(list.len() / 2);
    merge(&sort(left.to_vec()), &sort(right.to_vec()))
}

fn main() {
    let (n, mut seed, mut checksum) = (read_size(), 42, 0);
    for _ in 0..5 {
        let next = |_| {
            seed = seed * 48271 % 2_147_483_647;
            seed % 1_000_000
        };
        for number in sort((0..n).map(next).collect()) {
            checksum = (checksum * 31 + number) % 1_000_000_007;
        }
    }
    println!("{checksum}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
