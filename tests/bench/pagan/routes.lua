local floor, TOWNS, seed = math.floor, 5000, 42

local function random(n)
  seed = (seed * 421 + 54773) % 2592007
  return seed % n
end

local function push(heap, x)
  local i = #heap + 1
  heap[i] = x
  while i > 1 and heap.before(heap[i], heap[floor(i / 2)]) do
    local parent = floor(i / 2)
    heap[i], heap[parent] = heap[parent], heap[i]
    i = parent
  end
end

local function pop(heap)
  local size, top, i = #heap - 1, heap[1], 1
  heap[1] = heap[size + 1]
  heap[size + 1] = nil
  while true do
    local best = i
    if 2 * i <= size and heap.before(heap[2 * i], heap[best]) then best = 2 * i end
    if 2 * i < size and heap.before(heap[2 * i + 1], heap[best]) then best = 2 * i + 1 end
    if best == i then return top end
    heap[i], heap[best] = heap[best], heap[i]
    i = best
  end
end

local function nameOf(n)
  local name = ""
  while n > 0 or name == "" do
    name = name .. string.char(97 + n % 26)
    n = floor(n / 26)
  end
  return name
end

local byName, towns = {}, {}
for i = 1, TOWNS do
  towns[i] = { roads = {}, distance = 0, via = false }
  byName[nameOf(i - 1)] = towns[i]
end
for _, town in ipairs(towns) do
  for k = 1, 5 do
    local to = towns[1 + random(TOWNS)]
    town.roads[k] = { to = to, length = 1 + random(100) }
  end
end

local function nearer(a, b) return a.distance < b.distance end

local function search(start)
  for _, town in ipairs(towns) do town.distance, town.via = -1, false end
  local queue = { before = nearer }
  start.distance = 0
  push(queue, { town = start, distance = 0 })
  while #queue > 0 do
    local visit = pop(queue)
    local here = visit.town
    if visit.distance == here.distance then
      for _, road in ipairs(here.roads) do
        local d = here.distance + road.length
        if road.to.distance < 0 or d < road.to.distance then
          road.to.distance, road.to.via = d, here
          push(queue, { town = road.to, distance = d })
        end
      end
    end
  end
end

local total, hops = 0, 0
for _ = 1, io.read("*n") do
  search(byName[nameOf(random(TOWNS))])
  local goal = byName[nameOf(random(TOWNS))]
  total = total + goal.distance
  while goal do
    hops = hops + 1
    goal = goal.via
  end
end
print(total .. " " .. hops)
