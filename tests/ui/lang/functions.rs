pentoxide_macros::lang! {
    fn unhinted(a: u8, b: u8) -> u8 { a + b }
    fn talks(a: u8) { print | a; }
    fn no_result(a: u8) -> u8 { a; }
    fn no_type(a: u8) { a }
    fn wrong_type(a: u8) -> u4 { a }
    fn unknown_type(a: usize) {}
    const fn wide(a: u8) -> u200 { u200 | a }
    fn takes_function(f: fn(u8) -> u8) {}
    fn unfinished(a: u8);
}

fn main() {}
