println(str::format("[%6d] [%05d] [%-5d] [%3s] [%#x] [%c]", -42, -4, -3, "a", 255, 65));
println(str::format("[%b] [%o] [%ld] [%.2f] [%d%", 65537, 32769, 1, 2.5));
println("[", str::format("id %s", 12), "] ", str::mid("", 0));
