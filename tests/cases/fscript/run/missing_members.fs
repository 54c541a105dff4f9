// A missing member of a local is a string without text. In a document it is 0.
var o = object_create()
var d = json_load('{"none": null, "list": []}')
print(o.a, o.a + 1, "[" + o.a + "]", len(o.a), o.a == o.b, o.a == "", o.a < "a", !o.a)
print(get(o.a), value_is_valid(get(o.a)), value_is_null(o.a))
print(d.absent, d.none, d.list, get(d.absent), get(d.none))
