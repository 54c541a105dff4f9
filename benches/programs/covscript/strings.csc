# String building: 2,000 lines of 500 numbers each.
function main()
    var length = 0
    for row = 0, row < 2000, ++row
        var line = ""
        for column = 0, column < 500, ++column
            line += row * column
            line += ","
        end
        length += line.size
    end
    return length
end
system.out.println(main())
