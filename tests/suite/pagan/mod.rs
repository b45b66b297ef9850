mod differential;
mod host;
mod limits;
mod remarks;
mod snapshots;
