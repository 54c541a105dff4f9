function f(x) { return x * 10; }
var a[] = {5};
println(f(2)-1, " ", a[0]-1, " ", (3)-1, " ", 3-1, " ", f(2) -1);
