local floor, seed = math.floor, 7
local function roll(sides) seed = (seed * 421 + 54773) % 2592007; return seed % sides end
local function Queue() return { size = 0 } end
local function put(queue, item)
  local link = { item = item, next = false }
  if queue.last then queue.last.next = link else queue.first = link end
  queue.last, queue.size = link, queue.size + 1
end
local function take(queue)
  local item = queue.first.item
  queue.first, queue.size = queue.first.next, queue.size - 1
  if not queue.first then queue.last = false end
  return item
end

local events, count, serial, now = {}, 0, 0, 0
local function precedes(a, b) return a.time < b.time or a.time == b.time and a.number < b.number end
local function after(delay, action)
  local event, i = { time = now + delay, number = serial, action = action }, count
  serial, count = serial + 1, count + 1
  while i > 0 and precedes(event, events[floor((i - 1) / 2)]) do
    events[i] = events[floor((i - 1) / 2)]
    i = floor((i - 1) / 2)
  end
  events[i] = event
end
local function step()
  count = count - 1
  local event, moved, i, child = events[0], events[count], 0, 1
  while child < count do
    if child + 1 < count and precedes(events[child + 1], events[child]) then child = child + 1 end
    if not precedes(events[child], moved) then break end
    events[i], i, child = events[child], child, 2 * child + 1
  end
  events[i], now = moved, event.time
  event.action()
end

local function restockLater(product)
  after(50 + roll(100), function() product.stock, product.ordered = product.stock + 200, false end)
end
local function reserve(product, amount)
  if amount > 8 then return "too many" end
  if amount > product.stock then
    if not product.ordered then product.ordered = true; restockLater(product) end
    return "sold out"
  end
  product.stock = product.stock - amount
  return amount * product.price
end

local products, waiting, idle = {}, Queue(), Queue()
for i = 0, 39 do products[i] = { price = 5 + roll(95), stock = 20, ordered = false } end
local limit, arrived, takings, delays, tooMany, soldOut = io.read("*n"), 0, 0, 0, 0, 0
local dispatch
local function pack(pace, order)
  after(pace * order.amount, function()
    takings, delays = (takings + order.cost) % 1000003, (delays + now - order.placed) % 1000003
    put(idle, pace)
    dispatch()
  end)
end
function dispatch() while waiting.size > 0 and idle.size > 0 do pack(take(idle), take(waiting)) end end
local function arrive()
  arrived = arrived + 1
  if arrived < limit then after(1 + roll(4), arrive) end
  local product, amount = products[roll(40)], 1 + roll(9)
  local answer = reserve(product, amount)
  if answer == "too many" then tooMany = tooMany + 1
  elseif answer == "sold out" then soldOut = soldOut + 1
  else put(waiting, { cost = answer, amount = amount, placed = now }); dispatch() end
end
for i = 0, 11 do put(idle, 3 + i % 5) end
after(0, arrive)
while count > 0 do step() end
print(takings .. " " .. delays .. " " .. tooMany .. " " .. soldOut)
