fn pass(value) { return value; }
const stack, xs = {push: pass}, pass([]);
xs.push(1);
