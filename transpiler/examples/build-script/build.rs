fn main() -> Result<(), pentoxide::BuildError> {
    pentoxide::Build::new("scripts/report.pgn").write("report.rs")
}
