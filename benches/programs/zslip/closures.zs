// Closures: make 200,000 counters, and call each ten times.
fn counter(step) {
    let count = 0;
    return fn () {
        count += step;
        return count;
    };
}
fn main() {
    let total = 0;
    for (let i = 0; i < 200000; i++) {
        const next = counter(i % 7);
        for (let j = 0; j < 10; j++) {
            total += next();
        }
    }
    return total;
}
print(main());
