use std::collections::HashMap;

const TOWNS: usize = 5000;

struct Random(i32);

impl Random {
    fn below(&mut self, n: usize) -> usize {
        self.0 = (self.0 * 421 + 54773) % 2592007;
        self.0 as usize % n
    }
}

struct Heap<T, F> {
    list: Vec<T>,
    before: F,
}

impl<T, F: Fn(&T, &T) -> bool> Heap<T, F> {
    fn push(&mut self, x: T) {
        self.list.push(x);
        let mut i = self.list.len() - 1;
        while i > 0 && (self.before)(&self.list[i], &self.list[(i - 1) / 2]) {
            self.list.swap(i, (i - 1) / 2);
            i = (i - 1) / 2;
        }
    }

    fn pop(&mut self) -> Option<T> {
        let top = (!self.list.is_empty()).then(|| self.list.swap_remove(0));
        let mut i = 0;
        loop {
            let mut best = i;
            for child in [2 * i + 1, 2 * i + 2] {
                if child < self.list.len() && (self.before)(&self.list[child], &self.list[best]) {
                    best = child;
                }
            }
            if best == i {
                return top;
            }
            self.list.swap(i, best);
            i = best;
        }
    }
}

struct Road {
    to: usize,
    length: i32,
}

struct Visit {
    town: usize,
    distance: i32,
}

fn name_of(mut n: usize) -> String {
    let mut name = String::new();
    while n > 0 || name.is_empty() {
        name.push(char::from(b'a' + (n % 26) as u8));
        n /= 26;
    }
    name
}

fn search(roads: &[Vec<Road>], start: usize, distance: &mut [i32], via: &mut [Option<usize>]) {
    distance.fill(-1);
    via.fill(None);
    let mut queue = Heap { list: Vec::new(), before: |a: &Visit, b: &Visit| a.distance < b.distance };
    distance[start] = 0;
    queue.push(Visit { town: start, distance: 0 });
    while let Some(visit) = queue.pop() {
        if visit.distance == distance[visit.town] {
            for road in &roads[visit.town] {
                let d = visit.distance + road.length;
                if distance[road.to] < 0 || d < distance[road.to] {
                    (distance[road.to], via[road.to]) = (d, Some(visit.town));
                    queue.push(Visit { town: road.to, distance: d });
                }
            }
        }
    }
}

fn main() {
    let rounds: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let mut random = Random(42);
    let by_name: HashMap<String, usize> = (0..TOWNS).map(|town| (name_of(town), town)).collect();
    let mut road = || Road { to: random.below(TOWNS), length: 1 + random.below(100) as i32 };
    let roads: Vec<Vec<Road>> = (0..TOWNS).map(|_| (0..5).map(|_| road()).collect()).collect();
    let (mut distance, mut via, mut total, mut hops) = (vec![0; TOWNS], vec![None; TOWNS], 0, 0);
    for _ in 0..rounds {
        search(&roads, by_name[&name_of(random.below(TOWNS))], &mut distance, &mut via);
        let goal = by_name[&name_of(random.below(TOWNS))];
        total += distance[goal];
        hops += std::iter::successors(Some(goal), |&town| via[town]).count();
    }
    println!("{total} {hops}");
}
