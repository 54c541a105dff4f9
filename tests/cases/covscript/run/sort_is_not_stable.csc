var items = new array, calls = 0
for i = 0, i < 40, ++i do items.push_back((i * 7) % 3 : i)
items.sort([](a, b) -> ++calls > 0 && a.first < b.first)
foreach it in items do system.out.print(to_string(it.second) + " ")
system.out.println(calls)
