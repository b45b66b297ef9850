local abs, seed, SIDE, RADIUS, TOP_SPEED = math.abs, 11, 10000, 150, 60
local function random(limit) seed = (seed * 421 + 54773) % 2592007; return seed % limit end
local function div(a, b) return a < 0 and math.ceil(a / b) or math.floor(a / b) end
local function Vector(x, y) return { x = x, y = y } end
local function plus(a, b) return Vector(a.x + b.x, a.y + b.y) end
local function minus(a, b) return Vector(a.x - b.x, a.y - b.y) end
local function scaled(a, top, bottom) return Vector(div(a.x * top, bottom), div(a.y * top, bottom)) end
local function dot(a, b) return a.x * b.x + a.y * b.y end
local function isWithin(a, reach) return abs(a.x) < reach and abs(a.y) < reach and dot(a, a) < reach * reach end
local function push(ball, change) ball.speed, ball.hits = plus(ball.speed, change), ball.hits + 1 end
local function against(speed, normal)
  local approach = dot(speed, normal)
  return approach < 0 and scaled(normal, -approach, dot(normal, normal))
end

local function wall(self, ball)
  local change = dot(minus(ball.position, self[1]), self[2]) < RADIUS and against(ball.speed, self[2])
  if change then push(ball, scaled(change, 2, 1)) end
end
local function bumper(self, ball)
  local apart = minus(ball.position, self[1])
  local change = isWithin(apart, self[2] + RADIUS) and against(ball.speed, apart)
  if change then push(ball, scaled(change, 5, 2)); self.score = self.score + 1 end
end
local function sand(self, ball)
  if isWithin(minus(ball.position, self[1]), self[2]) and not isWithin(ball.speed, 20) then
    ball.speed = scaled(ball.speed, 15, 16)
  end
end

local fixtures = {
  { Vector(0, 0), Vector(1, 0), affect = wall }, { Vector(0, 0), Vector(0, 1), affect = wall },
  { Vector(SIDE, SIDE), Vector(-1, 0), affect = wall }, { Vector(SIDE, SIDE), Vector(0, -1), affect = wall },
  { Vector(5000, 5000), 800, affect = sand },
  { Vector(2500, 7000), 600, affect = bumper, score = 0 }, { Vector(7500, 3000), 400, affect = bumper, score = 0 },
}
local balls = {}
for i = 1, 40 do
  local position = Vector(500 + random(SIDE - 1000), 500 + random(SIDE - 1000))
  balls[i] = { position = position, speed = Vector(random(81) - 40, random(81) - 40), hits = 0 }
end
for _ = 1, io.read("*n") do
  for i, ball in ipairs(balls) do
    if not isWithin(ball.speed, TOP_SPEED) then ball.speed = scaled(ball.speed, 3, 4) end
    ball.position = plus(ball.position, ball.speed)
    for _, fixture in ipairs(fixtures) do fixture:affect(ball) end
    for j = i + 1, #balls do
      local other = balls[j]
      local apart = minus(ball.position, other.position)
      local change = isWithin(apart, 2 * RADIUS) and against(minus(ball.speed, other.speed), apart)
      if change then push(ball, change); push(other, scaled(change, -1, 1)) end
    end
  end
end
local checksum = 0
for _, ball in ipairs(balls) do checksum = (checksum * 31 + abs(ball.position.x) + ball.hits) % 1000003 end
print(checksum .. " " .. fixtures[6].score)
