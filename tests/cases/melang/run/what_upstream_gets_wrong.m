Sys = Import('sys');
Str = Import('str');
a = 1, b = 2;;
@Keep(&shared, own) { shared = own = 9; }
Keep(a, b);
for (i = 0;; i++) { if (i == 2) break; fi }
switch (1) { case 1: case 2: Sys.print([a, b, i, '' < 'a']); }
Sys.print([Str.reg_match('(c)at|dog', 'cat dog'), Str.reg_equal('a+', 'aab'), Str.bin2hex('M')]);
Sys.print(Import('json').encode(["a\nb", 9007199254740993]));
