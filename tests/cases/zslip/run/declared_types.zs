// `pass` hides each value from the checker, so the conversions happen at run time.
fn pass(value) {
    return value;
}
let bool on, off = pass(7), pass(0);
let bit flag = pass(1);
let byte level = pass(255);
let num count = pass(level);
let float ratio = pass(count);
let string text = pass(null);
let obj anything = pass([1]);
let fn action = pass(print);
let map table = pass([]);
action(on, off, flag, level, count, ratio, text, anything, table);
print(type(on), type(flag), type(level), type(count), type(ratio), type(text), type(action), type(table));
print(type(level + flag), level + flag, type(infinite), type('') == string, num == float);
ratio = pass(infinite);
count = ratio;
print(count, level = pass(3), type(level));
print(num('12'), num(pass(' -0x10 ')), num(pass(2.9)), float(pass('1e2')), string(pass([1, 'a'])), byte(pass(7)), bool(pass('')));
