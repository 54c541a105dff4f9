for (let n in [1, 2, 3, 4]) {
    switch (n) {
        case 1:
            let word = 'one';
            print(word);
            // fall through
        default:
            print('default', n);
            break;
        case 3.0:
            continue;
        case 4:
            print('last');
    }
    print('after', n);
}
let in = 0;
do in++; while (false);
for (;;) if (++in > 3) break;
print(in);
