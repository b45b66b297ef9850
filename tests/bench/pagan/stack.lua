local tobit, band, lshift, rshift = bit.tobit, bit.band, bit.lshift, bit.rshift

-- A product of two 32-bit numbers does not fit a double.
local function times(a, b)
  return tobit(lshift(tobit(rshift(a, 16) * b), 16) + band(a, 0xffff) * b)
end

local code, size = {}, 0
local function emit(op, argument)
  code[size] = { op = op, argument = argument }
  size = size + 1
end

emit("push", 0) emit("store", "sum") emit("push", io.read("*n")) emit("store", "count")
emit("load", "count") emit("jz", 17)
emit("load", "sum") emit("load", "count") emit("dup", 0) emit("mul", 0) emit("add", 0) emit("store", "sum")
emit("load", "count") emit("push", 1) emit("sub", 0) emit("store", "count") emit("jmp", 4)
emit("push", "sum is ") emit("load", "sum") emit("add", 0) emit("print", 0)

local stack, depth = {}, 0
local function push(value)
  depth = depth + 1
  stack[depth] = value
end
local function pop()
  depth = depth - 1
  return stack[depth + 1]
end

local variables
local function variable(wanted)
  local found = variables
  while found and found.name ~= wanted do found = found.next end
  if found then return found end
  variables = { name = wanted, value = 0, next = variables }
  return variables
end

local next = 0
while next < size do
  local now = code[next]
  next = next + 1
  if now.op == "push" then push(now.argument)
  elseif now.op == "load" then push(variable(now.argument).value)
  elseif now.op == "store" then variable(now.argument).value = pop()
  elseif now.op == "add" then
    local right, left = pop(), pop()
    push(type(left) == "string" and left .. right or tobit(left + right))
  elseif now.op == "sub" then local right = pop() push(tobit(pop() - right))
  elseif now.op == "mul" then local right = pop() push(times(pop(), right))
  elseif now.op == "dup" then local top = pop() push(top) push(top)
  elseif now.op == "jz" then if pop() == 0 then next = now.argument end
  elseif now.op == "jmp" then next = now.argument
  elseif now.op == "print" then print(pop())
  end
end
