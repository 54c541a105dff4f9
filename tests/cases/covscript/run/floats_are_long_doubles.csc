# Each of these comes out otherwise with doubles.
system.out.println(0.1 + 0.2 == 0.3)
system.out.println(1 - 0.9 - 0.1)
system.out.println(math.sin(math.constants.pi))
system.out.println(math.log10(1000) == 3)
system.out.println(3.14159265358979323846 == math.constants.pi)
system.out.println(to_integer(9007199254740993 * 3 / 2))
var levels = new array
for percent = 0, percent <= 100, ++percent
    var level = to_integer(percent / 100 * 100)
    if level != percent
        levels.push_back(percent)
    end
end
system.out.println(levels)
var product = 1.0
for i = 1, i <= 200, ++i do product *= i
system.out.println({product, 1 / product})
var last = 0
foreach x in range(0, 2, 0.1) do last = x
system.out.println(last)
system.out.println({0.0 / 0.0, 10 ^ (-20), to_integer(math.constants.inf)})
iostream.setprecision(20)
system.out.println({1 / 3, math.sqrt(2), math.pow(2, 0.5), math.atan(1), "0.1".to_number()})
