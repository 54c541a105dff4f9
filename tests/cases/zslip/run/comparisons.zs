fn compare(a, b) {
    print(a == b, a != b, a < b, a <= b, a > b, a >= b);
}
compare(7, 7.5);
compare(7.0, 7);
compare(byte(9), 8);
compare(byte(2), 2.0);
compare(bit(0), bit(1));
compare('pin', 'pan');
compare(2 ^ 53 + 1, 9007199254740992.0);
compare(10 ^ 400, infinite);
fn same(a, b) {
    return a == b;
}
print(same('7', 7), same(0, false), same(3, true), same(null, false), same(num, num), same(num, map));
print(same({a: [1], b: 2}, {b: 2.0, a: [1]}), same([1], [1, 2]), same([], {}), same(same, same), same(print, same));
