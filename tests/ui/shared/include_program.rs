use pentoxide_macros::include_program;

fn main() {
    let _ = include_program!(42);
    let _ = include_program!("notes.txt");
    let _ = include_program!("absent.pgn");
}
