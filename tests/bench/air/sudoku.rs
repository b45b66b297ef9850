const ROWS: [[i64; 9]; 9] = [
    [0, 0, 4, 0, 0, 7, 0, 0, 0],
    [0, 8, 0, 0, 2, 0, 0, 5, 0],
    [1, 0, 0, 4, 0, 0, 7, 0, 0],
    [0, 0, 5, 0, 0, 8, 0, 0, 2],
    [0, 9, 0, 0, 3, 0, 0, 6, 0],
    [2, 0, 0, 5, 0, 0, 8, 0, 0],
    [0, 0, 6, 0, 0, 9, 0, 0, 3],
    [0, 1, 0, 0, 4, 0, 0, 7, 0],
    [3, 0, 0, 6, 0, 0, 9, 0, 0],
];

struct Game {
    board: Vec<i64>,
    guesses: i64,
}

fn are_peers(a: usize, b: usize) -> bool {
    a != b && (a / 9 == b / 9 || a % 9 == b % 9 || a / 27 == b / 27 && a % 9 / 3 == b % 9 / 3)
}

fn solve(game: &mut Game, peers: &[Vec<usize>], cell: usize) -> bool {
    if cell == 81 {
        return true;
    } else if game.board[cell] > 0 {
        return solve(game, peers, cell + 1);
    }
    for digit in 1..=9 {
        if !peers[cell].iter().any(|&peer| game.board[peer] == digit) {
            game.guesses += 1;
            game.board[cell] = digit;
            if solve(game, peers, cell + 1) {
                return true;
            }
            game.board[cell] = 0;
        }
    }
    false
}

fn main() {
    let peers: Vec<Vec<usize>> = (0..81).map(|cell| (0..81).filter(|&other| are_peers(cell, other)).collect()).collect();
    let mut check = 0;
    for round in 0..read_size() {
        let givens = (0..9).flat_map(|row| ROWS[((row + 3 * round) % 9) as usize]);
        let board = givens.map(|given| if given == 0 { 0 } else { 1 + (given + round) % 9 }).collect();
        let mut game = Game { board, guesses: 0 };
        assert!(solve(&mut game, &peers, 0), "it has no solution");
        check = game.board.iter().fold(check, |check, digit| (check * 10 + digit) % 1_000_003) + game.guesses;
    }
    println!("{check}");
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
