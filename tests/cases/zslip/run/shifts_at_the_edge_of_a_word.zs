// A result that does not fit 64 bits grows.
fn show(n, places) {
    print(bits.shl(n, places), bits.shr(n, places), bits.xor(n, places));
}
show(1, 62);
show(1, 63);
show(-1, 63);
show(-3, 62);
show(3, 64);
show(-5, 1);
show(-5, 70);
show(0, 200);
