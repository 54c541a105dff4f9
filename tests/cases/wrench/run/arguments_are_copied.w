function bump(n) { n += 1; n++; return n; }
function fill(items) { items[0] = 7; }
var n = 1;
var items[] = {1, 2};
println(bump(n), " ", n);
fill(items);
for (var item : items) { item += 1; }
println(items[0], " ", items[1]);
