namespace metric
    var unit = "cm"
end
var unit = "inch"
block
    using metric
    system.out.println(unit)
end
system.out.println(unit)
switch 4 / 2.0
    case 2
        system.out.println("integer")
    end
    case 2.0
        system.out.println("float")
    end
end
