local function ring(size)
  local first = { id = 1, next = false, previous = false }
  local last = first
  while last.id < size do
    last.next = { id = last.id + 1, next = false, previous = last }
    last = last.next
  end
  last.next, first.previous = first, last
  return first
end

local total = 0
for n = 1, io.read("*n") do
  local seat = ring(20 + n % 30)
  for _ = 11, 20 + n % 30 do
    seat = seat.next.next
    seat.previous.next, seat.next.previous = seat.next, seat.previous
    seat = seat.next
  end
  total = total + seat.id
end
print(total)
