struct Grid {
    width: i32,
    height: i32,
    rows: Vec<Vec<char>>,
}
impl Grid {
    fn new(width: i32, height: i32) -> Grid {
        Grid { width, height, rows: vec![vec!['.'; width as usize]; height as usize] }
    }
    fn at(&self, x: i32, y: i32) -> char {
        if x < 0 || y < 0 || x >= self.width || y >= self.height { '.' } else { self.rows[y as usize][x as usize] }
    }
}
fn main() {
    let n: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let mut grid = Grid::new(128, 128);
    let mut seed = 1;
    for y in 0..128 {
        for x in 0..128 {
            seed = (seed * 75 + 74) % 65537;
            if seed % 3 == 0 {
                grid.rows[y][x] = '#'
            }
        }
    }
    for _ in 0..n {
        let mut next = Grid::new(grid.width, grid.height);
        for y in 0..grid.height {
            for x in 0..grid.width {
                let mut n = 0;
                for dy in 0..3 {
                    for dx in 0..3 {
                        if (dx != 1 || dy != 1) && grid.at(x + dx - 1, y + dy - 1) == '#' {
                            n += 1
                        }
                    }
                }
                if n == 3 || n == 2 && grid.at(x, y) == '#' {
                    next.rows[y as usize][x as usize] = '#'
                }
            }
        }
        grid = next;
    }
    println!("{}", grid.rows.iter().flatten().filter(|&&c| c == '#').count());
}
