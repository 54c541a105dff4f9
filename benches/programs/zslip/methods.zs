// Method calls: 1,000,000 each of an object's own method, `push` and `pop`.
fn deposit(account, amount) {
    account.balance = (account.balance + amount) % 1000003;
    return account.balance;
}
fn main() {
    let account, history = {balance: 0, deposit: deposit}, [];
    let total = 0;
    for (let i = 0; i < 1000000; i++) {
        history.push(account.deposit(account, i));
        total += history.pop();
    }
    return total;
}
print(main());
