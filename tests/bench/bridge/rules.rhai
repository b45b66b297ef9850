fn price(cents, count, member) {
    let total = cents * count;
    if count >= 10 { total -= total / 20; }
    if member { total = total * 9 / 10; }
    if total < 5000 { total + 495 } else { total }
}

fn basket(items) {
    let total = 0;
    for item in items {
        if item.name != "gift" { total += item.price * item.count; }
    }
    total
}

fn reserve(shop, product, count) {
    if shop.stock(product) >= count { shop.sell(product, count) } else { 0 }
}
