var text = "a"
text.append("b").append("c")
system.out.println(text)
var buffer = new iostream.char_buff
buffer.get_ostream().print("12ab\nlast")
var input = buffer.get_istream()
system.out.println({input.input(), input.getline(), input.getline(), input.good(), input.eof()})
system.out.println({input.getline(), input.good()})
foreach attempt in {[]() -> "abc".substr(1, -1), []() -> "a" * (-1), []() -> "99999999999999999999".to_number()}
    try
        attempt()
    catch e
        system.out.println("thrown")
    end
end
function kind(value)
    return type(value)
end
function describe(type)
    return kind(type)
end
system.out.println(describe(1))
function bump(n)
    return ++n
end
foreach turn in range(2) do system.out.println(bump(5))
var counts = {0 : "zero", 1 : "one"}.to_hash_map()
system.out.println({counts.exist(math.abs(0)), counts.exist(math.abs(1))})
switch counts.size * 0.0
    case 0
        system.out.println("matched")
    end
end
