mq = Import('mq');
mq.recv('never');
