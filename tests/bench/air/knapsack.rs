fn main() {
    let (n, mut seed) = (read_size() as usize, 42_i64);
    let mut table = vec![vec![0; n + 1]];
    for item in 0..200 {
        seed = seed * 48271 % 2_147_483_647;
        let (weight, worth) = (1 + (seed % 200) as usize, seed / 200 % 1000);
        table.push(table[item].clone());
        for room in weight..=n {
            table[item + 1][room] = (worth + table[item][room - weight]).max(table[item][room]);
        }
    }
    println!("{}", table[200][n]);
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
