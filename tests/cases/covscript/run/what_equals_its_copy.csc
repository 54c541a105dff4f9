struct plain
    var x = 1
end
struct with_method
    var x = 1
    function get()
        return x
    end
end
function idle()
end
var a = new plain, b = new with_method, state = idle
system.out.println({a == clone(a), b == clone(b), b == b, state == idle})
