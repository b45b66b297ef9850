mod hosts;
mod stopping;
mod types;
