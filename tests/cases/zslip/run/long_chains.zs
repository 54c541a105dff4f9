fn chain(length) {
    let head;
    for (let i = 0; i < length; i++) head = {next: [head]};
    return head;
}
let a, b = chain(50000), chain(50000);
print(a == b, a.size(), string(a).count());
a = null;
let f = fn () {};
for (let i = 0; i < 50000; i++) {
    const inner = f;
    f = fn () { return inner; };
}
f = null;
fn depth(n) {
    if (n == 0) return 0;
    return depth(n - 1) + 1;
}
print(depth(100000));
