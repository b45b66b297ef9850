use std::collections::HashMap;

#[derive(Clone, Copy)]
struct Sale {
    id: i64,
    region: &'static str,
    good: &'static str,
    count: i64,
    amount: i64,
}

fn sort(rows: Vec<Sale>, precedes: &impl Fn(&Sale, &Sale) -> bool) -> Vec<Sale> {
    let count = rows.len();
    if count < 2 {
        return rows;
    }
    let (left, right) = (sort(rows[..count / 2].to_vec(), precedes), sort(rows[count / 2..].to_vec(), precedes));
    let (mut merged, mut i, mut j) = (Vec::with_capacity(count), 0, 0);
    for _ in 0..count {
        if i < left.len() && (j == right.len() || !precedes(&right[j], &left[i])) {
            merged.push(left[i]);
            i += 1;
        } else {
            merged.push(right[j]);
            j += 1;
        }
    }
    merged
}

fn main() {
    let regions = ["north", "east", "south", "west", "centre"];
    let goods = ["apples", "bread", "cheese", "dates", "eggs", "flour", "grapes", "honey", "ink", "jam", "kale"];
    let (mut sales, mut seed) = (Vec::new(), 11_i64);
    for id in 0..read_size() {
        seed = seed * 48271 % 2_147_483_647;
        let (region, good, count) = (regions[(seed / 9 % 5) as usize], goods[(seed / 45 % 11) as usize], 1 + seed % 9);
        sales.push(Sale { id, region, good, count, amount: count * (100 + seed / 495 % 900) });
    }
    let mut groups: HashMap<String, Vec<Sale>> = HashMap::new();
    for sale in &sales {
        groups.entry([sale.region, sale.good].join("/")).or_default().push(*sale);
    }
    let (mut page, mut check) = (String::new(), 0);
    for (key, rows) in groups {
        let (count, amount) = (rows.iter().map(|row| row.count).sum(), rows.iter().map(|row| row.amount).sum());
        let sorted = sort(rows, &|a, b| a.amount > b.amount);
        page += &key;
        for figure in [count, amount, sorted[sorted.len() / 2].id] {
            page += &format!(" {figure}");
            check = (check + figure) % 1_000_003;
        }
    }
    println!("{}", check + page.len() as i64);
}

fn read_size() -> i64 {
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).expect("a line of input");
    line.trim().parse().expect("a size")
}
