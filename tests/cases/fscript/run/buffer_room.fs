// A write wants one byte to spare, and a buffer grows by half.
w = wbuffer_create()
print(value_is_null(w.data))
repeat (i, 0, 4, 1) {
  wbuffer_write_uint16(w, i)
  print(w.cursor, w.capacity)
}
room = binary(0, 4)
fixed = wbuffer_attach(room)
print(wbuffer_write_uint16(fixed, 1, 2), wbuffer_write_uint8(fixed, 3, 4), fixed.cursor)
r = rbuffer_create(room, 1)
print(rbuffer_read_string(r), rbuffer_read_binary(r, 0), rbuffer_read_uint8(w), has_error())
