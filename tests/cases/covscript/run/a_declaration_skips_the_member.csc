struct lamp
    var level = 1
end
var level = 10
struct room
    var level = 20
    function lamp()
        var lamp = new lamp
        var level = level + 1
        return lamp.level + level
    end
end
var hall = new room
system.out.println(hall.lamp())
