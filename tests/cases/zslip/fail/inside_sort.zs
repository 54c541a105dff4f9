let xs = [1, 'a'];
xs.sort(fn (a, b) {
    return a < b;
});
