// An object keeps its members in the order of their names.
o = object_create()
o.pear = 3
o.apple = 1
o.fig = 2
for_in (count, o) { print(count) }
o.[0] = 9
print(o.apple, o.[2], o.#size - 1)
t = typed_array_create("u8", 0)
typed_array_push(t, 1, 2, 3, 4, 5, 6)
print(t.#size, t.capacity, t.capacity_in_bytes)
a = array_create(1, $absent, 2, 3)
print(object_get(a, "[-1]"), array_remove(a, 0), array_join(a, ","), array_join(array_dup(a, 1, 99), ","))
