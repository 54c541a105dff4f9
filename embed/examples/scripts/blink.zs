fn twice(n) {
    return n * 2;
}

fn on_tick(tick) {
    SetLed(tick % Period);
    return measure(tick);
}

print(total(sample().history));
print(visit(twice, CHANNELS));
print(calls() + calls() + measure(3));
