//! Replays n events on a bank.

struct State {
    balances: Vec<i64>,
    refused: i64,
}

fn deposit(mut state: State, account: usize, amount: i64) -> State {
    state.balances[account] += amount;
    state
}

fn withdraw(mut state: State, account: usize, amount: i64) -> State {
    if amount > state.balances[account] {
        state.refused += 1;
        return state;
    }
    deposit(state, account, -amount)
}

fn transfer(state: State, account: usize, amount: i64) -> State {
    deposit(deposit(state, account, -(amount / 2)), (account + 1) % 100, amount / 2)
}

fn main() {
    let n: usize = std::io::stdin().lines().next().unwrap().unwrap().trim().parse().unwrap();
    let handlers = [deposit, withdraw, withdraw, transfer];
    let (mut state, mut seed) = (State { balances: vec![500; 100], refused: 0 }, 42_i64);
    for _ in 0..n {
        seed = seed * 48271 % 2_147_483_647;
        state = handlers[(seed / 100_000 % 4) as usize](state, (seed % 100) as usize, seed / 100 % 1000);
    }
    println!("{}", state.balances.iter().fold(state.refused, |check, balance| (balance + check * 31) % 1_000_000_007));
}
