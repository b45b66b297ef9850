fn main() {
    let (n, mut total) = (read_size() as usize, 0);
    for round in 0..40 {
        let mut grid = vec![vec![1_i64; n]; n];
        for i in 1..n {
            for j in 1..n {
                grid[i][j] = (grid[i][j - 1] + grid[i - 1][j]) % 1_000_000_007 * i64::from((i * j + round) % 97 != 0);
            }
        }
        total += grid[n - 1][n - 1];
    }
    println!("{total}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
