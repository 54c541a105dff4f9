function wrap(n, size) {
    return n % size;
}
wrap(1, 0);
