const ALPHABET: &[u8] = b" etaoinshrdlu";

fn index_of(c: u8) -> usize {
    ALPHABET.iter().position(|&letter| letter == c).unwrap()
}

/// Nodes are linked by index. The leaves come first, in the order of the alphabet.
#[derive(Clone, Default)]
struct Tree {
    weight: i32,
    children: Option<[usize; 2]>,
    parent: Option<usize>,
}

struct Huffman {
    nodes: Vec<Tree>,
    codes: Vec<String>,
}

fn code_of(nodes: &[Tree], node: usize) -> String {
    let Some(parent) = nodes[node].parent else { return String::new() };
    code_of(nodes, parent) + if nodes[parent].children.unwrap()[0] == node { "0" } else { "1" }
}

fn insert(forest: &mut Vec<usize>, nodes: &[Tree], tree: usize) {
    forest.insert(forest.iter().take_while(|&&other| nodes[other].weight <= nodes[tree].weight).count(), tree);
}

impl Huffman {
    fn new(text: &[u8]) -> Huffman {
        let (mut nodes, mut forest) = (vec![Tree::default(); ALPHABET.len()], Vec::new());
        text.iter().for_each(|&c| nodes[index_of(c)].weight += 1);
        (0..nodes.len()).for_each(|leaf| insert(&mut forest, &nodes, leaf));
        while let [left, right, ..] = forest[..] {
            let tree = nodes.len();
            nodes.push(Tree { weight: nodes[left].weight + nodes[right].weight, children: Some([left, right]), parent: None });
            forest.drain(..2).for_each(|child| nodes[child].parent = Some(tree));
            insert(&mut forest, &nodes, tree);
        }
        Huffman { codes: (0..ALPHABET.len()).map(|leaf| code_of(&nodes, leaf)).collect(), nodes }
    }

    fn pack(&self, text: &[u8]) -> String {
        text.iter().map(|&c| self.codes[index_of(c)].as_str()).collect()
    }

    fn unpack(&self, bits: &str) -> Vec<u8> {
        let root = self.nodes.len() - 1;
        let (mut text, mut node) = (Vec::new(), root);
        for bit in bits.bytes() {
            node = self.nodes[node].children.unwrap()[usize::from(bit != b'0')];
            if let Some(&letter) = ALPHABET.get(node) {
                text.push(letter);
                node = root;
            }
        }
        text
    }
}

/// Phrase 0 is the empty one.
struct Phrase {
    parent: usize,
    letter: u8,
    longer: Vec<usize>,
}

fn spell(trie: &[Phrase], phrase: usize, text: &mut Vec<u8>) {
    if phrase != 0 {
        spell(trie, trie[phrase].parent, text);
        text.push(trie[phrase].letter);
    }
}

fn phrases(text: &[u8]) -> (Vec<Phrase>, Vec<usize>) {
    let new = |parent: usize, letter: u8| Phrase { parent, letter, longer: vec![0; ALPHABET.len()] };
    let (mut trie, mut found, mut phrase) = (vec![new(0, 0)], Vec::new(), 0);
    for &c in text {
        let index = index_of(c);
        let longer = trie[phrase].longer[index];
        if longer == 0 {
            trie[phrase].longer[index] = trie.len();
            found.push(trie.len());
            trie.push(new(phrase, c));
        }
        phrase = longer;
    }
    found.push(phrase);
    (trie, found)
}

fn main() {
    let rounds: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let (mut seed, mut total_bits, mut total_phrases) = (9, 0, 0);
    let mut random = |limit: usize| {
        seed = (seed * 421 + 54773) % 2592007;
        seed % limit
    };
    for _ in 0..rounds {
        let letter = |_| {
            let limit = 1 + random(ALPHABET.len());
            ALPHABET[random(limit)]
        };
        let text: Vec<u8> = (0..5000).map(letter).collect();
        let code = Huffman::new(&text);
        let bits = code.pack(&text);
        assert!(code.unpack(&bits) == text);
        total_bits += bits.len();

        let ((trie, found), mut spelled) = (phrases(&text), Vec::new());
        found.iter().for_each(|&phrase| spell(&trie, phrase, &mut spelled));
        assert!(spelled == text);
        total_phrases += found.len();
    }
    println!("{total_bits} {total_phrases}");
}
