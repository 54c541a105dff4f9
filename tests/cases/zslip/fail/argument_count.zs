fn apply(f) {
    return f(1, 2);
}
apply(fn (x) {});
