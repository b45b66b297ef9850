mod host;
mod limits;
mod operators;
mod snapshots;
