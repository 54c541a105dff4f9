struct point
    var x = 0
    function hash()
        return 7
    end
    function equal(other)
        return x == other.x
    end
end
function at(x)
    var result = new point
    result.x = x
    return result
end
var names = new hash_map
foreach x in range(4) do names[at(x)] = "p" + x
names.erase(at(1))
names['a'] = "char"
system.out.println({names.size, names.exist(at(1)), names[at(3)], names[at(2)], names['a']})
