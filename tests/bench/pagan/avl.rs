type Tree = Option<Box<Node>>;

struct Node {
    key: i32,
    left: Tree,
    right: Tree,
    height: i32,
}

fn height(tree: &Tree) -> i32 {
    tree.as_ref().map_or(0, |node| node.height)
}

fn refresh(mut node: Box<Node>) -> Box<Node> {
    node.height = 1 + height(&node.left).max(height(&node.right));
    node
}

fn rotate_left(mut node: Box<Node>) -> Box<Node> {
    let mut top = node.right.take().expect("a right child");
    node.right = top.left.take();
    top.left = Some(refresh(node));
    refresh(top)
}

fn rotate_right(mut node: Box<Node>) -> Box<Node> {
    let mut top = node.left.take().expect("a left child");
    node.left = top.right.take();
    top.right = Some(refresh(node));
    refresh(top)
}

fn insert(tree: Tree, key: i32) -> Box<Node> {
    let Some(mut node) = tree else { return Box::new(Node { key, left: None, right: None, height: 1 }) };
    if key == node.key {
        return node;
    } else if key < node.key {
        node.left = Some(insert(node.left.take(), key));
    } else {
        node.right = Some(insert(node.right.take(), key));
    }
    let tilt = height(&node.left) - height(&node.right);
    if tilt > 1 {
        node.left = node.left.take().map(|left| if key > left.key { rotate_left(left) } else { left });
        rotate_right(node)
    } else if tilt < -1 {
        node.right = node.right.take().map(|right| if key < right.key { rotate_right(right) } else { right });
        rotate_left(node)
    } else {
        refresh(node)
    }
}

fn has(mut tree: &Tree, key: i32) -> bool {
    while let Some(node) = tree.as_ref().filter(|node| node.key != key) {
        tree = if key < node.key { &node.left } else { &node.right };
    }
    tree.is_some()
}

fn main() {
    let mut seed = 1_i32;
    let mut random = || {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
        seed / 4096 % 60000
    };
    let (mut root, mut found) = (None, 0);
    for _ in 0..read_size() {
        root = Some(insert(root, random()));
        found += i32::from(has(&root, random()));
    }
    println!("{found} {}", height(&root));
}

fn read_size() -> i32 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
