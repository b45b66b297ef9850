local bit = require("bit")
local function quotient(a, b) local q = a / b return q < 0 and math.ceil(q) or math.floor(q) end
local seed = 1
local function step()
  seed = bit.tobit(bit.lshift(bit.tobit(seed * 16838), 16) + seed * 20077 + 12345)
  return seed
end
local function random() return quotient(step(), 256) + 0 end

local function sort(items, spare, low, high, before)
  if high - low > 1 then
    local middle = math.floor((low + high) / 2)
    sort(items, spare, low, middle, before)
    sort(items, spare, middle, high, before)
    local left, right = low, middle
    for out = low, high - 1 do
      if right == high or left < middle and not before(items[right], items[left]) then
        spare[out], left = items[left], left + 1
      else
        spare[out], right = items[right], right + 1
      end
    end
    for i = low, high - 1 do items[i] = spare[i] end
  end
end

local function median(count, make, before)
  local items, spare = {}, {}
  for i = 0, count - 1 do items[i], spare[i] = make(), 0 end
  sort(items, spare, 0, count, before)
  return items[math.floor(count / 2)]
end

local function less(a, b) return a < b end
local n = io.read("*n")
print(median(n, random, less))
print(median(n / 10, function() return "w" .. random() end, less))
print(median(n / 10, function() return { age = random() } end, function(a, b) return a.age > b.age end).age)
