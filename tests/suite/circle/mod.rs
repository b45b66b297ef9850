mod brainfuck;
mod host;
mod limits;
mod numbers;
mod programs;
mod remarks;
mod snapshots;
