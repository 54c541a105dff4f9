function first_odd(items) {
    for (var item : items) {
        if (item % 2 == 0) continue;
        return item;
    }
}
function maybe(c) { if (c) return 5; }
function sum(tree) {
    var total = 0;
    for (var part : tree) { total += part._count ? sum(part) : part; }
    return total;
}
var a[] = {2, 3};
a[0] += a[1];
var evens[] = {2, 4, 7};
var tree[] = {1, {2, 3}, 4};
var i = 4;
println(first_odd(evens), " ", maybe(0), " ", sum(tree), " ", a[0], a[1]);
println(i < 4.5, " ", i, " ", "a" + 1.5);
