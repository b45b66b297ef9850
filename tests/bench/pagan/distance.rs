fn main() {
    let (n, mut seed) = (read_size() as usize, 1_i32);
    let mut letter = |_| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
        b"acgt"[((seed / 65536 + 32768) % 4) as usize]
    };
    let (a, b): (Vec<u8>, Vec<u8>) = ((0..n).map(&mut letter).collect(), (0..n).map(&mut letter).collect());
    let (mut above, mut row): (Vec<i32>, Vec<i32>) = ((0..=n as i32).collect(), vec![0; n + 1]);
    for i in 0..n {
        row[0] = i as i32 + 1;
        for j in 0..n {
            let change = above[j] + i32::from(a[i] != b[j]);
            row[j + 1] = change.min(1 + row[j].min(above[j + 1]));
        }
        std::mem::swap(&mut row, &mut above);
    }
    println!("{} {}", above[n], i32::from(a <= b));
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
