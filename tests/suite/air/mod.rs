mod format;
mod host;
mod library;
mod limits;
mod oracle;
mod programs;
mod snapshots;
mod syntax;
