local bit = require("bit")
local function quotient(a, b) local q = a / b return q < 0 and math.ceil(q) or math.floor(q) end
local seed = 1
local function step()
  seed = bit.tobit(bit.lshift(bit.tobit(seed * 16838), 16) + seed * 20077 + 12345)
  return seed
end
local function random() return math.fmod(quotient(step(), 4096), 60000) end

local function height(node) return node and node.height or 0 end
local function refresh(node) node.height = 1 + math.max(height(node.left), height(node.right)) return node end
local function rotate_left(node)
  local top = node.right
  node.right = top.left
  top.left = refresh(node)
  return refresh(top)
end
local function rotate_right(node)
  local top = node.left
  node.left = top.right
  top.right = refresh(node)
  return refresh(top)
end
local function insert(node, key)
  if not node then return { key = key, left = false, right = false, height = 1 } end
  if key == node.key then return node end
  if key < node.key then node.left = insert(node.left, key) else node.right = insert(node.right, key) end
  local tilt = height(node.left) - height(node.right)
  if tilt > 1 then
    if key > node.left.key then node.left = rotate_left(node.left) end
    return rotate_right(node)
  elseif tilt < -1 then
    if key < node.right.key then node.right = rotate_right(node.right) end
    return rotate_left(node)
  end
  return refresh(node)
end

local root, found = false, 0
for _ = 1, io.read("*n") do
  root = insert(root, random())
  local node, key = root, random()
  while node and node.key ~= key do
    if key < node.key then node = node.left else node = node.right end
  end
  if node then found = found + 1 end
end
print(found .. " " .. root.height)
