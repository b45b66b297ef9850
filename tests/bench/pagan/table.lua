local bit = require("bit")
local function quotient(a, b) local q = a / b return q < 0 and math.ceil(q) or math.floor(q) end
local seed = 1
local function step()
  seed = bit.tobit(bit.lshift(bit.tobit(seed * 16838), 16) + seed * 20077 + 12345)
  return seed
end
local function new_table(hash)
  local buckets = {}
  for i = 0, 4095 do buckets[i] = false end
  return function(key, amount)
    local slot = hash(key) % 4096
    local found = buckets[slot]
    while found and found.key ~= key do found = found.next end
    if not found then
      found = { key = key, value = 0, next = buckets[slot] }
      buckets[slot] = found
    end
    found.value = bit.tobit(found.value + amount)
    return found.value
  end
end

local counts = new_table(function(text)
  local code = 0
  for i = 2, #text do code = code * 31 + text:byte(i) - 48 end
  return code
end)
local sums = new_table(function(number) return number * 40503 end)
local check = 0
for n = io.read("*n"), 1, -1 do
  local number = quotient(step(), 524288) + 4096
  check = bit.tobit(check + counts("w" .. number, 1) + sums(number, n) + sums(math.floor(number / 3), 1))
end
print(check)
