function clamp(n)
    if n > 9
        n = 9
    end
    return n
end
clamp(3)
clamp(12)
