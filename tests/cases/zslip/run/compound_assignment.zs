fn show(a, b) {
    let x = a;
    print(x += b, x -= b, x *= b, x /= a, x %= a + 1, x ^= 2);
    let down, up = a, b;
    print(down--, --down, up++, ++up);
    print(a + b, a - b, a * b, a / b, a % b, a ^ 3, b / a, float(b) / a);
}
show(4, 18);
let xs, m = [1], {n: 1};
xs[0] += 4;
m.n++;
m['n'] *= 5;
print(xs, m);
