mod calls;
mod messages;
mod random;
mod warnings;
