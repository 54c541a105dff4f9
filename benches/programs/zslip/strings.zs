// String building: 2,000 lines of 500 numbers each.
fn main() {
    let length = 0;
    for (let row = 0; row < 2000; row++) {
        let line = '';
        for (let column = 0; column < 500; column++) {
            line += row * column;
            line += ',';
        }
        length += line.count();
    }
    return length;
}
print(main());
