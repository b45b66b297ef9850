mod differential;
mod host;
mod limits;
mod snapshots;
