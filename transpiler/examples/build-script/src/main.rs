mod report {
    include!(concat!(env!("OUT_DIR"), "/report.rs"));
}

fn main() -> Result<(), pentoxide_runtime::Error> {
    println!("total: {}", report::run()?);
    Ok(())
}
