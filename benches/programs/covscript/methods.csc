# Method calls: 1,000,000 each of an object's own method, `push_back` and `pop_back`.
struct account
    var balance = 0
    function deposit(amount)
        balance = (balance + amount) % 1000003
        return balance
    end
end
function main()
    var mine = new account, history = new array, total = 0
    for i = 0, i < 1000000, ++i
        history.push_back(mine.deposit(i))
        total += history.pop_back()
    end
    return total
end
system.out.println(main())
