//! The twin of `routes.crcl`.

#[derive(Clone)]
struct Town {
    first: Option<usize>,
    distance: i64,
}

struct Road {
    target: usize,
    length: i64,
    sibling: Option<usize>,
}

/// A binary heap of priorities and towns, which starts at 1.
struct Queue(Vec<(i64, usize)>);

impl Queue {
    fn push(&mut self, entry: (i64, usize)) {
        let mut hole = self.0.len();
        self.0.push(entry);
        while hole > 1 && self.0[hole / 2].0 > entry.0 {
            self.0[hole] = self.0[hole / 2];
            hole /= 2;
        }
        self.0[hole] = entry;
    }

    fn pop(&mut self) -> Option<(i64, usize)> {
        let (least, size) = (*self.0.get(1)?, self.0.len() - 2);
        let (moved, mut hole, mut child) = (self.0[size + 1], 1, 2);
        while child <= size {
            child += usize::from(child < size && self.0[child + 1].0 < self.0[child].0);
            if self.0[child].0 >= moved.0 {
                break;
            }
            self.0[hole] = self.0[child];
            (hole, child) = (child, 2 * child);
        }
        self.0[hole] = moved;
        self.0.pop();
        Some(least)
    }
}

fn main() {
    let (n, mut seed) = (read_size() as usize, 7);
    let mut draw = |limit: usize| {
        seed = seed * 48271 % 2_147_483_647;
        seed % limit
    };
    let (mut towns, mut roads) = (vec![Town { first: None, distance: 0 }; n], Vec::new());
    for k in 0..5 * n {
        let sibling = towns[k % n].first.replace(roads.len());
        roads.push(Road { target: draw(n), length: draw(100) as i64 + 1, sibling });
    }
    let (mut total, mut queue) = (0, Queue(vec![(0, 0)]));
    for origin in 0..20 {
        towns.iter_mut().for_each(|town| town.distance = 1_000_000_000);
        towns[origin].distance = 0;
        queue.push((0, origin));
        while let Some((priority, here)) = queue.pop() {
            if priority != towns[here].distance {
                continue;
            }
            total += priority;
            let mut way = towns[here].first;
            while let Some(road) = way.map(|way| &roads[way]) {
                if priority + road.length < towns[road.target].distance {
                    towns[road.target].distance = priority + road.length;
                    queue.push((priority + road.length, road.target));
                }
                way = road.sibling;
            }
        }
    }
    println!("{total}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
