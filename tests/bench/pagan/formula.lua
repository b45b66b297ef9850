local bit = require("bit")
local function quotient(a, b) local q = a / b return q < 0 and math.ceil(q) or math.floor(q) end
local seed = 1
local function step()
  seed = bit.tobit(bit.lshift(bit.tobit(seed * 16838), 16) + seed * 20077 + 12345)
  return seed
end
local function below(limit) return (quotient(step(), 65536) + 32768) % limit end
local function times(a, b) return bit.tobit(bit.lshift(bit.tobit(a * bit.rshift(b, 16)), 16) + a * bit.band(b, 65535)) end

local function constant(node) return node.value end
local function variable(_, x) return x end
local function sum(node, x) return bit.tobit(node[1]:at(x) + node[2]:at(x)) end
local function product(node, x) return times(node[1]:at(x), node[2]:at(x)) end
local function choice(node, x)
  if node[1]:at(x) < 0 then return node[2]:at(x) else return node[3]:at(x) end
end

local function grow(depth)
  local kind = below(5)
  if depth == 0 then return kind < 2 and { at = variable } or { at = constant, value = below(99) - 49 } end
  if kind < 4 then return { grow(depth - 1), grow(depth - 1), at = kind < 2 and sum or product } end
  return { grow(depth - 1), grow(depth - 1), grow(depth - 1), at = choice }
end

local formula, total = grow(9), 0
for n = io.read("*n"), 1, -1 do total = bit.tobit(total + formula:at(n)) end
print(total)
