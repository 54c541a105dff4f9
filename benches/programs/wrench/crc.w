// Bit operations: the CRC-16 of a million bytes, a bit at a time.
function update(start, octet) {
    var crc = start ^ octet;
    for (var i = 0; i < 8; ++i) {
        if ((crc & 1) == 1) crc = (crc >> 1) ^ 0xA001;
        else crc = crc >> 1;
    }
    return crc;
}
var sum = 0xFFFF;
for (var n = 0; n < 1000000; ++n) sum = update(sum, n & 255);
println(sum);
