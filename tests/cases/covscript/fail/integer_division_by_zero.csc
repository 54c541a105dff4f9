var zero = 0
system.out.println(1 / zero)
