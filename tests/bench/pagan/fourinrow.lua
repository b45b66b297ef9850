local WIDTH, HEIGHT, WIN, ORDER = 7, 6, 100000, { 3, 2, 4, 1, 5, 0, 6 }
local seed, positions, board, heights, player, moves = 5, 0
local function cell(x, y)
  if x < 0 or x >= WIDTH or y < 0 or y >= HEIGHT then return "#" end
  return board[x][y]
end
local function play(x)
  board[x][heights[x]] = player
  heights[x], player, moves = heights[x] + 1, player == "X" and "O" or "X", moves + 1
end
local function undo(x)
  heights[x], player, moves = heights[x] - 1, player == "X" and "O" or "X", moves - 1
  board[x][heights[x]] = "."
end
local function streak(x, y, dx, dy)
  local piece, length = cell(x, y), 0
  while cell(x + dx * (length + 1), y + dy * (length + 1)) == piece do length = length + 1 end
  return length
end
local function line(x, y, dx, dy)
  local length = 1 + streak(x, y, dx, dy) + streak(x, y, -dx, -dy)
  return length >= 4 and WIN or length * length
end
local function worth(x)
  local y = heights[x] - 1
  return line(x, y, 1, 0) + line(x, y, 0, 1) + line(x, y, 1, 1) + line(x, y, 1, -1)
end
local function search(depth, low, high)
  local best, column = -10 * WIN
  for i = 1, WIDTH do
    if best >= high then break end
    local x = ORDER[i]
    if heights[x] < HEIGHT then
      play(x)
      positions = positions + 1
      local score = worth(x)
      if score >= WIN then score = WIN + depth
      elseif depth > 1 and moves < WIDTH * HEIGHT then score = score - search(depth - 1, score - high, score - low) end
      undo(x)
      if score > best then best, column, low = score, x, math.max(low, score) end
    end
  end
  return best, column
end

local wins, checksum = { X = 0, O = 0, nobody = 0 }, 0
for _ = 1, io.read("*n") do
  board, heights, player, moves = {}, {}, "X", 0
  for x = 0, WIDTH - 1 do
    board[x], heights[x] = {}, 0
    for y = 0, HEIGHT - 1 do board[x][y] = "." end
  end
  local winner, history, sum = "nobody", "", 0
  while winner == "nobody" and moves < WIDTH * HEIGHT do
    local who, x = player
    if moves < 4 then seed = (seed * 421 + 54773) % 2592007; x = seed % WIDTH
    else x = select(2, search(5, -5 * WIN, 5 * WIN)) end
    play(x)
    history = history .. x
    if worth(x) >= WIN then winner = who end
  end
  for i = 1, #history do sum = (sum * 7 + history:byte(i) - 48) % 1000003 end
  wins[winner], checksum = wins[winner] + 1, (checksum + sum) % 1000003
end
print(wins.X .. " " .. wins.O .. " " .. positions .. " " .. checksum)
