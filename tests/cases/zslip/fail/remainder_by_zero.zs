fn rest(a, b) { return a % b; }
rest(1, 0);
