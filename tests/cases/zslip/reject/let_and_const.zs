let const a = 1;
