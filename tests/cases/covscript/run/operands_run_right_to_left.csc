var count = 0
function next()
    return ++count * 1
end
system.out.println(next() - next())
system.out.println(next() + count)
system.out.println(next() : next())
system.out.println({next(), next()})
system.out.println(math.max(count, next() - 1))
var bytes = {1, 2, 3, 4}, i = 0
system.out.println(bytes[i++] * 256 + bytes[i++])
system.out.println(bytes.pop_front() < bytes.pop_front())
i = 0
bytes[i++] = i
system.out.println(bytes)
function restart()
    bytes = {9}
    return 8
end
bytes.push_back(restart())
system.out.println(bytes)
var counts = new hash_map
system.out.println(counts["new"] + counts.size)
foreach byte in bytes
    bytes[0] = 5
    system.out.println(byte)
end
