local bit = require("bit")
local function quotient(a, b) local q = a / b return q < 0 and math.ceil(q) or math.floor(q) end
local seed = 1
local function step()
  seed = bit.tobit(bit.lshift(bit.tobit(seed * 16838), 16) + seed * 20077 + 12345)
  return seed
end
local function word(length)
  local letters = {}
  for i = 1, length do
    local at = (quotient(step(), 65536) + 32768) % 4 + 1
    letters[i] = ("acgt"):sub(at, at)
  end
  return table.concat(letters)
end

local n = io.read("*n")
local a, b, above, row = word(n), word(n), {}, {}
for i = 0, n do above[i], row[i] = i, 0 end
for i = 1, n do
  row[0] = i
  for j = 1, n do
    row[j] = math.min(above[j - 1] + (a:byte(i) ~= b:byte(j) and 1 or 0), 1 + math.min(row[j - 1], above[j]))
  end
  row, above = above, row
end
print(above[n] .. " " .. (a <= b and 1 or 0))
