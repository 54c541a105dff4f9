fn show(big, zero, one, five) {
    print(one + big, big + big, one - big, big - big, -big + big);
    print(five * big, big * big, zero * big, five / big, big / five, five % big);
    print(one ^ big, zero ^ big, five ^ big, big ^ zero, big ^ five, big ^ -one, (-big) ^ five);
    print(five / zero, -five / zero, zero / zero, 1e308 * five == big, 10 ^ 400 - big);
    let a, b, c, d, e = one, one, five, five, five;
    print(a += big, b -= big, c *= big, d /= big, e %= big, ++a, --a);
    let f, g, h = big, big, big;
    print(f ^= 0, g ^= 3, h ^= -1);
}
show(infinite, 0, 1, 5);
