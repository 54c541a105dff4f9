/* Every form of declaration,
   and the attributes that may be left out. */
let plain = 3;
let local explicit = 4;
const word = 'xy';
let empty;
{
    const let inner = 5;
    let global bool armed = true;
    const global bool wired = false;
    print(inner);
}
plain = 'now a string';
const first, second = 7, 8.0;
let _under_score9 = 1;
print(plain, explicit, word, empty, armed, wired, first, second, _under_score9);
