function clamp(n)
    if n > 9
        n = 9
    end
end
function limit()
    return 12
end
clamp(limit())
