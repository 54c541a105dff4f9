// Bit operations: the CRC-16 of a million bytes, a bit at a time.
sys = Import('sys');

@Update(crc, octet) {
    crc = crc ^ octet;
    for (i = 0; i < 8; ++i) {
        if ((crc & 1) == 1) {
            crc = (crc >> 1) ^ 0xA001;
        } else {
            crc = crc >> 1;
        }
    }
    return crc;
}

sum = 0xFFFF;
for (i = 0; i < 1000000; ++i) {
    sum = Update(sum, i & 255);
}
sys.print(sum);
