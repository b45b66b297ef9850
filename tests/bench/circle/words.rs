//! The twin of `words.crcl`.

#[derive(Default)]
struct Node {
    count: i64,
    children: Vec<Option<usize>>,
}

fn main() {
    let mut seed = 5;
    let mut next = || {
        seed = seed * 48271 % 2_147_483_647;
        seed % 6
    };
    let letters: Vec<usize> = (0..read_size()).map(|_| next()).collect();

    let (mut trie, mut node, mut best) = (vec![Node::default()], 0, 0);
    for &letter in &letters {
        if letter == 0 {
            trie[node].count += 1;
            best += trie[node].count % 7;
            node = 0;
        } else {
            let used = trie.len();
            trie[node].children.resize(6, None);
            node = *trie[node].children[letter].get_or_insert(used);
            if node == used {
                trie.push(Node::default());
            }
        }
    }

    let mut above = vec![1_i64; 6001];
    for i in 1..=6000 {
        let mut line = vec![1; 6001];
        for j in 1..=6000 {
            line[j] = if letters[i] == letters[6000 + j] { above[j - 1] + 1 } else { above[j].max(line[j - 1]) };
        }
        above = line;
    }
    println!("{}", best + trie.len() as i64 + 2 + above[6000]);
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
