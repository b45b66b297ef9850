local function Grid(width, height)
  local rows = {}
  for y = 1, height do
    rows[y] = {}
    for x = 1, width do rows[y][x] = "." end
  end
  return { width = width, height = height, rows = rows }
end

local function at(grid, x, y)
  if x < 1 or y < 1 or x > grid.width or y > grid.height then return "." end
  return grid.rows[y][x]
end

local grid, seed = Grid(128, 128), 1
for y = 1, 128 do
  for x = 1, 128 do
    seed = (seed * 75 + 74) % 65537
    if seed % 3 == 0 then grid.rows[y][x] = "#" end
  end
end
for _ = 1, io.read("*n") do
  local next = Grid(grid.width, grid.height)
  for y = 1, grid.height do
    for x = 1, grid.width do
      local n = 0
      for dy = -1, 1 do
        for dx = -1, 1 do
          if (dx ~= 0 or dy ~= 0) and at(grid, x + dx, y + dy) == "#" then n = n + 1 end
        end
      end
      if n == 3 or n == 2 and at(grid, x, y) == "#" then next.rows[y][x] = "#" end
    end
  end
  grid = next
end
local alive = 0
for y = 1, 128 do
  for x = 1, 128 do
    if at(grid, x, y) == "#" then alive = alive + 1 end
  end
end
print(alive)
