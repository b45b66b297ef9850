mod air;
mod files;
mod host;
mod pagan;
