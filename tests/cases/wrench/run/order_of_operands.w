function say(n) { print(n); return n; }
var unused = say(1) + say(2);
unused = say(1) * say(2);
unused = say(1) - say(2) * say(3);
unused = say(1) * 2 + 1 < say(2) * 3;
unused = say(1) == say(2);
println();

var count = 1;
function next() { count += 10; return 1; }
println(count, " ", next(), " ", count * next());
count += next();
println(count);

var bytes = {5, 6};
var i = 0;
println((bytes[i++] << 8) | bytes[i++]);
var ids = {:};
ids["a"] = ids._count;
println(ids["a"]);
