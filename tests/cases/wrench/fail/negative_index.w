var a[] = {1};
for (var i = 0; i > -2; i--) {
    println(a[i]);
}
