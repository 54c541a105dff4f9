struct guard
    var name = ""
    function finalize()
        system.out.println("drop " + name)
    end
end
struct derived extends guard
end
function fail()
    var inner = new guard
    inner.name = "thrown past"
    throw runtime.exception("caught")
end
try
    fail()
catch e
    system.out.println(e.what)
end
loop
    var turn = new derived
    turn.name = "with its parent"
    break
end
var last = {new guard}
last[0].name = "at the end"
system.out.println("end")
