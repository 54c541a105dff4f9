// Big integers: the sum of the factorials up to 20,000, one multiplication at a time.
fn main() {
    let product, sum = 1, 0;
    for (let n = 1; n <= 20000; n++) {
        product *= n;
        sum += product;
    }
    return sum % 1000000007;
}
print(main());
