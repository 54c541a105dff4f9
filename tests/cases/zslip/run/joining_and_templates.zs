fn show(head, tail, n) {
    const joined = head + tail;
    print(joined + '!', joined + n, joined + 0.5, joined + 2 ^ 64, $'n = {n}', $"{head}{{{n + 1}}}");
    let grown = head + '';
    const before = grown;
    grown += tail;
    grown += grown;
    print(before, grown);
}
show('p', "q", 42);
const m = {'k': [1, 'x']};
print($'{m['k']} {$'{null}'}', 'tab\there\u{4e2d}\'', ['it\'s\n'], $'');
