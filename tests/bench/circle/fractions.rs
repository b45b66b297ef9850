fn gcd(mut a: i64, mut b: i64) -> i64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

fn plus((a, b): (i64, i64), (c, d): (i64, i64)) -> (i64, i64) {
    let top = a * d + c * b;
    let common = gcd(top, b * d);
    (top / common, b * d / common)
}

fn main() {
    let (top, bottom) = (0..read_size()).fold((0, 1), |sum, i| plus(sum, (1 + i % 7, 2 + i % 15)));
    println!("{top} {bottom}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
