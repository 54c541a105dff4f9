#define HALF 1 / zero
zero = 0;

x = #HALF;
