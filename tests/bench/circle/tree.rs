struct Node {
    key: i64,
    children: [usize; 2],
}

fn main() {
    let (mut nodes, mut seed, mut depths) = (vec![Node { key: 0, children: [0; 2] }], 42_i64, 0_i64);
    for _ in 0..read_size() {
        seed = seed * 48271 % 2_147_483_647;
        let (wanted, mut at) = (seed % 20000, 0);
        while nodes[at].key != wanted {
            let side = usize::from(wanted > nodes[at].key);
            if nodes[at].children[side] == 0 {
                nodes[at].children[side] = nodes.len();
                nodes.push(Node { key: wanted, children: [0; 2] });
            }
            at = nodes[at].children[side];
            depths += 1;
        }
    }
    println!("{depths}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
