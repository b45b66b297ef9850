//! The twin of `matrices.crcl`.

const PRIME: i64 = 1_000_003;

type Matrix = Vec<Vec<i64>>;

fn scalar(size: usize, diagonal: i64) -> Matrix {
    let mut matrix = vec![vec![0; size]; size];
    (0..size).for_each(|i| matrix[i][i] = diagonal);
    matrix
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let mut result = scalar(left.len(), 0);
    for (i, row) in left.iter().enumerate() {
        for j in 0..left.len() {
            result[i][j] = row.iter().zip(right).map(|(a, other)| a * other[j]).sum::<i64>() % PRIME;
        }
    }
    result
}

fn power(base: &Matrix, exponent: i64) -> Matrix {
    if exponent == 0 {
        return scalar(base.len(), 1);
    }
    let half = power(base, exponent / 2);
    let square = product(&half, &half);
    if exponent % 2 == 1 { product(&square, base) } else { square }
}

fn main() {
    let (mut random, mut seed) = (scalar(40, 0), 42);
    for cell in random.iter_mut().flatten() {
        seed = seed * 48271 % 2_147_483_647;
        *cell = seed % PRIME;
    }
    let trace = |matrix: Matrix| matrix.iter().enumerate().map(|(i, row)| row[i]).sum::<i64>() % PRIME;
    println!("{}", (1..=read_size()).map(|exponent| trace(power(&random, exponent))).sum::<i64>());
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
