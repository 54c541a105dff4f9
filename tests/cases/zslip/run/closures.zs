let turns = [];
for (let i = 0; i < 3; i++) {
    turns.push(fn () { return i; });
}
for (let v in 'ab') {
    turns.push(fn () { return v += '!'; });
}
for (let turn in turns) {
    print(turn(), turn());
}
fn parity(n) {
    fn even(k) {
        return k == 0 or odd(k - 1);
    }
    fn odd(k) {
        return k != 0 and even(k - 1);
    }
    fn depth(k) {
        const deeper = fn () { return depth(k - 1); };
        if (k == 0) return n;
        return deeper() + 1;
    }
    return [even(n), depth(3)];
}
print(parity(7));
fn account(num balance) {
    return {add: fn (x) { fn inner() { balance += x; } inner(); }, get: fn () { return balance; }};
}
const mine = account(5);
mine.add(2);
print(mine.get());
