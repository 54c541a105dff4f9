function on_tick(tick) {
    SetLed(tick % Period);
    return measure(tick);
}

println(total(sample().history));
println(CHANNELS * 2);
println(calls() + calls() + measure(3));
