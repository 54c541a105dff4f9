var items = array_create(1, 2)
var n = 0
for_in(item, items) { array_push(items, item) }
while (true) { n = n + if(n < 3, 1, break) }
for (i = 0; i < 9; i = i + 1) { print(if (i == 1) { break } else { "turn" }) }
print(items.size, n, i, 5 - -1, 5 - (-1))
