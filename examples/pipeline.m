// Three tasks read their sensors at their own pace, and one collects what they send.
#define READINGS 2

Sys = Import('sys');
Mq = Import('mq');

sensor = '
    mq = Import("mq");
    for (i = 1; i <= 2; ++i) mq.send(EVAL_DATA, i * 10);
';

Gauge {
    name;
    total;
    @collect() {
        for (i = 0; i < #READINGS; ++i) this.total += Mq.recv(this.name);
    }
}

@Announce(total, name) {
    Sys.print(name + ' is at ' + total);
}

names = ['oven', 'fridge', 'hall'];
for (i = 0; i < Sys.size(names); ++i) {
    Eval(sensor, names[i], true);
    gauge = $Gauge;
    gauge.name = names[i];
    gauge.total = i;
    Watch(gauge.total, Announce, gauge.name);
    gauge.collect();
}
