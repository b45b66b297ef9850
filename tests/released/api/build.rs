use pentoxide::{Build, BuildError};

fn main() -> Result<(), BuildError> {
    let original = Build::new("scripts/original.pgn").deny_warnings(true).original_dialect(true);
    assert!(format!("{original:?}").contains("original.pgn"));
    original.clone().write("original.rs")?;
    for name in ["sum.air", "sum.crcl", "sum.lang", "word.bpl"] {
        Build::new(format!("scripts/{name}")).write(format!("{name}.rs"))?;
    }
    let error: Box<dyn std::error::Error + Send + Sync> = Build::new("absent.pgn").write("absent.rs").unwrap_err().into();
    assert_eq!(error.to_string(), format!("{error:?}"));
    Ok(())
}
