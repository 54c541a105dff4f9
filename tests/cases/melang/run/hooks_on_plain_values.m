Sys = Import('sys');
@__int_plus_operator__(a, b) { return a + b + 100; }
@__str_equal_operator__(a, b) { return true; }
@__real_assign_operator__(&target, value) { target = Sys.int(value); }
@__int_sinc_operator__(&n) { n *= 2; return 'doubled'; }
@__nil_property_operator__(object, name) { return 'no ' + name; }
n = 1 + 2;
Sys.print([n++, n]);
n = 2.9;
Sys.print([n, nothing.colour, 1.5 + 1]);
switch ('a') {
    case 'b': Sys.print('matched');
}
