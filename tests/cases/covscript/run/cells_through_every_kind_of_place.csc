function double(x)
    x *= 2
end
function first(items)
    return items[0]
end
var table = {"k" : {1, "s"}}.to_hash_map()
double(table["k"][0])
double(table.k[1])
first(table.k) += 1
foreach entry in table do entry.second += 9
system.out.println(table)
function detached(x)
    context.unlink_var("x")
    return ++x
end
var n = 1
system.out.println({detached(n), n})
for (i, j) = {0, 2}, i < j, ++i do system.out.print(i)
for (i = 5, i < 7, ++i) do system.out.print(i)
system.out.println("")
