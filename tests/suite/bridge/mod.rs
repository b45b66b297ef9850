mod files;
mod hosts;
mod stopping;
mod types;
