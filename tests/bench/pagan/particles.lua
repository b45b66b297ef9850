local function Vec(x, y) return { x = x, y = y } end
local function plus(a, b) return Vec(a.x + b.x, a.y + b.y) end
local function minus(a, b) return Vec(a.x - b.x, a.y - b.y) end
local function dot(a, b) return a.x * b.x + a.y * b.y end

local N, bodies = 200, {}
for i = 0, N - 1 do
  bodies[i + 1] = { pos = Vec(i * 7919 % 10000, i * 104729 % 10000), vel = Vec(i % 21 - 10, i % 17 - 8), hits = 0 }
end
for _ = 1, io.read("*n") do
  for i = 1, N do
    local a = bodies[i]
    for j = i + 1, N do
      local b = bodies[j]
      local d = minus(a.pos, b.pos)
      if dot(d, d) < 10000 then
        a.vel, b.vel = b.vel, a.vel
        a.hits = a.hits + 1
      end
    end
    a.pos = plus(a.pos, a.vel)
    if a.pos.x < 0 or a.pos.x > 10000 then a.vel.x = -a.vel.x end
    if a.pos.y < 0 or a.pos.y > 10000 then a.vel.y = -a.vel.y end
  end
end
local sum = 0
for i = 1, N do sum = sum + bodies[i].hits end
print(sum)
