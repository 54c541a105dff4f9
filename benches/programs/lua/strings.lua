-- String building: 2,000 lines of 500 numbers each.
local function main()
  local length = 0
  for row = 0, 1999 do
    local parts = {}
    for column = 0, 499 do parts[column + 1] = row * column end
    length = length + #(table.concat(parts, ",") .. ",")
  end
  return length
end
print(main())
