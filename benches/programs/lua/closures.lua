-- Closures: make 200,000 counters, and call each ten times.
local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end
local function main()
  local total = 0
  for i = 0, 199999 do
    local next = counter(i % 7)
    for _ = 1, 10 do total = total + next() end
  end
  return total
end
print(main())
