let xs = [3, 1.5, 2];
xs.push(0);
xs.insert(4, 9);
print(xs.remove(0), xs.pop(), xs.contains(2.0), xs.find(7));
xs.sort();
print(xs);
xs.reverse();
print(xs.join(' > '));
let words = ' pear fig  plum kiwi yam '.split();
words.sort(fn (a, b) { return a.count() < b.count(); });
print(words, 'a,,b'.split(','), '温度'.split(''));
print(' Ab '.trim().upper(), 'Ab'.lower(), 'a-b-c'.replace('-', '+'), '温度计'.find('计'), 'a'.find('b'), 'ab'.repeat(2));
print(math.abs(-2), math.min(3, 1.5), math.max(1, 2 ^ 70), math.floor(-1.5), math.ceil(1.2), math.round(2.5), math.sqrt(16));
print(math.clamp(9, 0, 5), math.log(8, 2), math.floor(1e20), math.sin(0), math.random() < 1);
print(bits.and(12, 10), bits.or(12, 10), bits.xor(12, 10), bits.not(0), bits.shl(1, 65), bits.shr(-5, 1));
print(args, input(), time.now() > 0, 0.1 + 0.2, 1e21, 0b101, 0xff);
{
    let print = math;
    assert(print.sign(-3) == -1, 'library names can be shadowed');
}
