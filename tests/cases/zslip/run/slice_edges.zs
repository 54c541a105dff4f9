fn cut(s) {
    print(s[1..3], s[4..], s[..2], s[2..^1], s[2..^], s[..], s[..^2]);
    print(s[4..99], s[99..].count(), s[99..^4], s[2..^99].count(), s[1 + 1..2 ^ 1]);
}
cut('abc温度f');
cut([1, 2, 3, 4, 5, 6]);
let original = [1, 2];
let copy = original[..];
copy[0] = 9;
print(original, copy);
