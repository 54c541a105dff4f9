-- Method calls: 1,000,000 each of an object's own method, `insert` and `remove`.
local function deposit(account, amount)
  account.balance = (account.balance + amount) % 1000003
  return account.balance
end
local function main()
  local account, history, total = { balance = 0, deposit = deposit }, {}, 0
  for i = 0, 999999 do
    table.insert(history, account:deposit(i))
    total = total + table.remove(history)
  end
  return total
end
print(main())
