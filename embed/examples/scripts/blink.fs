function on_tick(tick) {
    SetLed(tick % Period);
    return measure(tick);
}

print(total(object_get(sample(), "history")));
print(CHANNELS * 2);
print(calls() + calls() + measure(3));
