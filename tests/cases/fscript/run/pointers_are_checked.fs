function dangling() {
  var w = wbuffer_create()
  wbuffer_write_uint16(w, 513)
  return w.data
}
var p = dangling()
var r = rbuffer_create(p, 2)
print(rbuffer_read_uint16(r), has_error())
print(crc16(p, 9999), has_error())
