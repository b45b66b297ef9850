local slots, memory = {}, {}
local function slotOf(name)
  if not slots[name] then memory[#memory + 1] = 0; slots[name] = #memory end
  return slots[name]
end
local function class(run) local c = { run = run }; c.__index = c; return function(t) return setmetatable(t, c) end end
local Literal = class(function(n) return n[1] end)
local Variable = class(function(n) return memory[n[1]] end)
local Operation = class(function(n)
  local operator, a, b = n[1], n[2]:run(), n[3]:run()
  if operator == "+" then return a + b
  elseif operator == "-" then return a - b
  elseif operator == "*" then return a * b
  elseif operator == "<" then return a < b and 1 or 0
  elseif operator == "/" then return math.floor(a / b)
  else return a % b end
end)
local Assignment = class(function(n) memory[n[1]] = n[2]:run() end)
local Choice = class(function(n) if n[1]:run() ~= 0 then n[2]:run() else n[3]:run() end end)
local Loop = class(function(n) while n[1]:run() ~= 0 do n[2]:run() end end)
local Sequence = class(function(n) for i = 1, #n do n[i]:run() end end)

local function parse(source)
  local position, kind, value = 1
  local function take()
    local takenKind, takenValue = kind, value
    position = source:match("^ *()", position)
    local digits, word = source:match("^%d+", position), source:match("^%l+", position)
    kind, value = digits and "number" or word and "name" or source:sub(position, position), tonumber(digits) or word
    position = position + #(digits or word or kind)
    return takenValue or takenKind
  end
  local function expect(wanted) assert(kind == wanted); return take() end
  local comparison, statement
  local function atom()
    if kind == "number" then return Literal { take() } end
    if kind == "name" then return Variable { slotOf(take()) } end
    expect("(")
    local inner = comparison()
    expect(")")
    return inner
  end
  local function product()
    local node = atom()
    while kind == "*" or kind == "/" or kind == "%" do node = Operation { take(), node, atom() } end
    return node
  end
  local function sum()
    local node = product()
    while kind == "+" or kind == "-" do node = Operation { take(), node, product() } end
    return node
  end
  function comparison()
    local node = sum()
    return kind == "<" and Operation { take(), node, sum() } or node
  end
  local function block()
    local steps = Sequence {}
    expect("{")
    while kind ~= "}" do steps[#steps + 1] = statement() end
    take()
    return steps
  end
  function statement()
    local word = expect("name")
    if word == "while" then return Loop { comparison(), block() } end
    if word == "if" then return Choice { comparison(), block(), block() } end
    expect("=")
    return Assignment { slotOf(word), comparison() }
  end
  take()
  return block()
end

local source = "{ start = 1 while start < 30 { x = start + round % 50 " ..
  "while 1 < x { if x % 2 { x = 3 * x + 1 } { x = x / 2 } steps = (steps + x) % 1000003 } start = start + 1 } }"
for round = 0, io.read("*n") - 1 do
  memory[slotOf("round")] = round
  parse(source):run()
end
print(memory[slotOf("steps")])
