var a = {0}
a[0] := a
system.out.println(a)
