const WIDTH: i32 = 7;
const HEIGHT: i32 = 6;
const WIN: i32 = 100_000;

struct Game {
    board: Vec<Vec<u8>>,
    heights: Vec<i32>,
    player: u8,
    moves: i32,
    positions: i32,
}

impl Game {
    fn cell(&self, x: i32, y: i32) -> u8 {
        if (0..WIDTH).contains(&x) && (0..HEIGHT).contains(&y) { self.board[x as usize][y as usize] } else { b'#' }
    }

    fn pass(&mut self) {
        self.player = if self.player == b'X' { b'O' } else { b'X' };
    }

    fn play(&mut self, x: usize) {
        self.board[x][self.heights[x] as usize] = self.player;
        self.heights[x] += 1;
        self.pass();
        self.moves += 1;
    }

    fn undo(&mut self, x: usize) {
        self.heights[x] -= 1;
        self.board[x][self.heights[x] as usize] = b'.';
        self.pass();
        self.moves -= 1;
    }

    fn streak(&self, x: i32, y: i32, dx: i32, dy: i32) -> i32 {
        let piece = self.cell(x, y);
        (1..).take_while(|step| self.cell(x + dx * step, y + dy * step) == piece).count() as i32
    }

    fn line(&self, x: i32, y: i32, dx: i32, dy: i32) -> i32 {
        let length = 1 + self.streak(x, y, dx, dy) + self.streak(x, y, -dx, -dy);
        if length >= 4 { WIN } else { length * length }
    }

    fn worth(&self, x: usize) -> i32 {
        let (x, y) = (x as i32, self.heights[x] - 1);
        self.line(x, y, 1, 0) + self.line(x, y, 0, 1) + self.line(x, y, 1, 1) + self.line(x, y, 1, -1)
    }

    fn search(&mut self, depth: i32, mut low: i32, high: i32) -> (Option<usize>, i32) {
        let mut best = (None, -10 * WIN);
        for x in [3, 2, 4, 1, 5, 0, 6] {
            if best.1 >= high {
                break;
            }
            if self.heights[x] < HEIGHT {
                self.play(x);
                self.positions += 1;
                let score = match self.worth(x) {
                    WIN.. => WIN + depth,
                    gain if depth == 1 || self.moves == WIDTH * HEIGHT => gain,
                    gain => gain - self.search(depth - 1, gain - high, gain - low).1,
                };
                self.undo(x);
                if score > best.1 {
                    (best, low) = ((Some(x), score), low.max(score));
                }
            }
        }
        best
    }
}

fn main() {
    let games: i32 = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let (mut seed, mut crosses, mut noughts, mut positions, mut checksum) = (5, 0, 0, 0, 0);
    for _ in 0..games {
        let board = vec![vec![b'.'; HEIGHT as usize]; WIDTH as usize];
        let mut game = Game { board, heights: vec![0; WIDTH as usize], player: b'X', moves: 0, positions };
        let (mut winner, mut history) = (None, String::new());
        while winner.is_none() && game.moves < WIDTH * HEIGHT {
            let x = if game.moves < 4 {
                seed = (seed * 421 + 54773) % 2592007;
                (seed % WIDTH) as usize
            } else {
                game.search(5, -5 * WIN, 5 * WIN).0.expect("no move is left")
            };
            let who = game.player;
            game.play(x);
            history += &x.to_string();
            winner = (game.worth(x) >= WIN).then_some(who);
        }
        crosses += i32::from(winner == Some(b'X'));
        noughts += i32::from(winner == Some(b'O'));
        positions = game.positions;
        checksum = (checksum + history.bytes().fold(0, |sum, c| (sum * 7 + i32::from(c - b'0')) % 1000003)) % 1000003;
    }
    println!("{crosses} {noughts} {positions} {checksum}");
}
