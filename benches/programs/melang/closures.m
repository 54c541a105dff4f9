// Closures: make 200,000 counters, and call each ten times.
sys = Import('sys');

@Counter(step)
{
    count = 0;
    @next() $(count, step) {
        count += step;
        return count;
    }
    return next;
}

@Main()
{
    total = 0;
    for (i = 0; i < 200000; ++i) {
        next = Counter(i % 7);
        for (j = 0; j < 10; ++j) total += next();
    }
    return total;
}

sys.print(Main());
