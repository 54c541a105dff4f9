// Builds a Modbus RTU request and checks a reply.

// CRC-16/MODBUS.
fn crc16(map bytes) {
    let crc = 0xffff;
    for (let byte value in bytes) {
        crc = bits.xor(crc, value);
        for (let i = 0; i < 8; i++) {
            const carry = bits.and(crc, 1);
            crc = bits.shr(crc, 1);
            if (carry) crc = bits.xor(crc, 0xa001);
        }
    }
    return crc;
}

fn hex(map bytes) {
    const DIGITS = '0123456789ABCDEF';
    let pairs = [];
    for (let value in bytes) pairs.push(DIGITS[value / 16] + DIGITS[value % 16]);
    return pairs.join(' ');
}

// A request for `count` holding registers from `address`.
fn read_registers(byte unit, num address, num count) {
    let frame = [unit, 0x03, address / 256, address % 256, count / 256, count % 256];
    const crc = crc16(frame);
    frame.push(crc % 256, crc / 256);
    return frame;
}

// The registers in a reply, or `null` if it is damaged.
fn decode(map reply) {
    const checksum = reply[2..^];
    if (crc16(reply[..^2]) != checksum[0] + checksum[1] * 256) return null;
    let registers = [];
    for (let i = 0; i < reply[2]; i += 2) {
        registers.push(reply[3 + i] * 256 + reply[4 + i]);
    }
    return registers;
}

print('request:', hex(read_registers(1, 0, 2)));
print('reply:  ', decode([0x01, 0x03, 0x04, 0x00, 0x06, 0x00, 0x05, 0xda, 0x31]));
print('damaged:', decode([0x01, 0x03, 0x04, 0x00, 0x07, 0x00, 0x05, 0xda, 0x31]));
