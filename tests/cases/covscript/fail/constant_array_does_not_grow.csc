constant GAMMA = {0, 1, 4}
for i = 0, i <= 3, ++i
    system.out.println(GAMMA[i])
end
