use std::rc::Rc;

type Tree = Option<Rc<Node>>;

struct Node(Tree, i64, Tree);

fn insert(tree: &Tree, key: i64) -> Tree {
    Some(Rc::new(match tree.as_deref() {
        None => Node(None, key, None),
        Some(Node(left, middle, right)) if key < *middle => Node(insert(left, key), *middle, right.clone()),
        Some(Node(left, middle, right)) if key > *middle => Node(left.clone(), *middle, insert(right, key)),
        Some(Node(left, middle, right)) => Node(left.clone(), *middle, right.clone()),
    }))
}

fn depths(tree: &Tree, depth: i64) -> i64 {
    tree.as_deref().map_or(0, |Node(left, _, right)| depth + depths(left, depth + 1) + depths(right, depth + 1))
}

fn main() {
    let (mut tree, mut seed) = (None, 42_i64);
    for _ in 0..read_size() {
        seed = seed * 48271 % 2_147_483_647;
        tree = insert(&tree, seed % 200);
    }
    println!("{}", depths(&tree, 1));
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
