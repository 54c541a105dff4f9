Sys = Import('sys');
@Cap(value, count) {
    count++;
    if (value > 10) value = 10; fi
}
calls = 0;
Watch(level, Cap, calls);
level = 50;
Sys.print([level, calls]);
