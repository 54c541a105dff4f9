// Bit operations: the CRC-16 of a million bytes, a bit at a time.
fn update(start, octet) {
    let crc = bits.xor(start, octet);
    for (let i = 0; i < 8; i++) {
        if (bits.and(crc, 1) == 1) crc = bits.xor(bits.shr(crc, 1), 0xA001);
        else crc = bits.shr(crc, 1);
    }
    return crc;
}
let sum = 0xFFFF;
for (let i = 0; i < 1000000; i++) sum = update(sum, bits.and(i, 255));
print(sum);
