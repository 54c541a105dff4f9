// Packs sensor readings into a frame with a checksum, and reads them back.

function pack(readings) {
    var frame = wbuffer_create()
    wbuffer_write_uint8(frame, readings.size)
    for_in (reading, readings) {
        wbuffer_write_int16(frame, round(reading * 10))
    }
    wbuffer_write_uint16(frame, crc16(frame.data, frame.cursor))
    return binary(frame.data, frame.cursor)
}

var frame = pack(array_create(21.5, -3.25, 100))
print("bytes:", len(frame), "intact:", crc16(frame) == 0)

var reader = rbuffer_create(frame)
repeat_times (rbuffer_read_uint8(reader)) {
    print(fformat("%6.1f C", rbuffer_read_int16(reader) / 10))
}
