sys = Import('sys');
Measure = measure;

@twice(n) {
    return n * 2;
}

@on_tick(tick) {
    SetLed(tick % Period);
    return Measure(tick);
}

sys.print(total(sample().history));
sys.print(visit(twice, CHANNELS));
sys.print(calls() + calls() + measure(3));
