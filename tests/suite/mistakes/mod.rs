mod calls;
mod random;
mod warnings;
