# Parses a log of readings, keeps them in SQLite, and reports each sensor's range.
import regex, sqlite

struct reading
    var sensor = ""
    var value = 0

    function to_string()
        return sensor + " = " + value
    end
end

function parse(line)
    var found = regex.build("(\\w+): *(-?[0-9.]+)").match(line)
    if found.empty()
        throw runtime.exception("not a reading: " + line)
    end
    var result = new reading
    result.sensor = found.str(1)
    result.value = found.str(2).to_number()
    return result
end

var db = sqlite.open(":memory:")
db.prepare("create table readings (sensor text, value real)").exec()
var insert = db.prepare("insert into readings values (?, ?)")
foreach line in {"oven: 180.5", "fridge: 4", "oven: 221", "door open", "fridge: -1.5"}
    try
        var it = parse(line)
        insert.bind_text(1, it.sensor)
        insert.bind_real(2, it.value)
        insert.exec()
        system.out.println(it)
    catch error
        system.out.println(error.what)
    end
end

var ranges = db.prepare("select sensor, min(value), max(value) from readings group by sensor")
ranges.exec()
while !ranges.done()
    var low = ranges.column_real(1), high = ranges.column_real(2)
    system.out.println(ranges.column_text(0) + " from " + low + " to " + high)
    ranges.exec()
end
