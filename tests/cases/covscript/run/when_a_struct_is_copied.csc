struct lamp
    function duplicate(original)
        system.out.println("copied")
    end
    function finalize()
        system.out.println("gone")
    end
end
function fresh()
    return new lamp
end
function named()
    var result = new lamp
    return result
end
block
    var a = fresh()
    system.out.println(1)
    var b = named()
    system.out.println(2)
    var all = new array
    all.push_back(new lamp)
    system.out.println(3)
    var c = all.pop_back()
    system.out.println(4)
end
