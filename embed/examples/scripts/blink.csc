function on_tick(tick)
    SetLed(tick % Period)
    return measure(tick)
end

system.out.println(total(sample().history))
system.out.println(visit([](n) -> n * 2, CHANNELS))
system.out.println(calls() + calls() + measure(3))
