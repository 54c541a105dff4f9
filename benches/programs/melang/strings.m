// String building: 2,000 lines of 500 numbers each.
sys = Import('sys');
Str = Import('str');

@Main()
{
    length = 0;
    for (row = 0; row < 2000; ++row) {
        line = '';
        for (column = 0; column < 500; ++column) {
            line += row * column;
            line += ',';
        }
        length += Str.strlen(line);
    }
    return length;
}

sys.print(Main());
