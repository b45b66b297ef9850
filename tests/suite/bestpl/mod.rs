mod host;
mod limits;
mod snapshots;
