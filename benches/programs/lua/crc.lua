-- Bit operations: the CRC-16 of a million bytes, a bit at a time.
local function update(crc, octet)
  crc = crc ~ octet
  for _ = 1, 8 do
    if crc & 1 == 1 then crc = (crc >> 1) ~ 0xA001 else crc = crc >> 1 end
  end
  return crc
end
local sum = 0xFFFF
for i = 0, 999999 do sum = update(sum, i & 255) end
print(sum)
