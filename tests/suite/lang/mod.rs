mod functions;
mod host;
mod limits;
mod operators;
mod snapshots;
