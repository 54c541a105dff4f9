let m = {if: 1, 2: 'two', -1: 'minus', [1 + 2]: 'three', gone: null};
m[2.0] = 'TWO';
print(m, m.if, m[byte(3)], m.has('gone'));
let squares = {};
for (let i = 0; i < 40; i++) squares[i] = i * i;
for (let k, _ in squares) {
    if (k % 13 != 0) squares[k] = null;
    squares[26] = null;
}
squares[1] = 'again';
print(squares, squares.keys(), squares.values().count());
let ring = [1];
ring.push(ring, {self: ring});
print(ring, ring == ring[..]);
