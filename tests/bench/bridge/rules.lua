local floor = math.floor

function price(cents, count, member)
  local total = cents * count
  if count >= 10 then total = total - floor(total / 20) end
  if member then total = floor(total * 9 / 10) end
  if total < 5000 then return total + 495 else return total end
end

function basket(items)
  local total = 0
  for i = 1, #items do
    local item = items[i]
    if item.name ~= "gift" then total = total + item.price * item.count end
  end
  return total
end

function reserve(shop, product, count)
  if shop:stock(product) >= count then return shop:sell(product, count) else return 0 end
end
