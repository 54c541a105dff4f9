function sign(n) { return n < 0 ? -1 : n > 0 ? 1 : 0; }
function loud(n) { print("[", n, "]"); return n; }
println(sign(-5), sign(0), sign(9));
println(1 ? loud(1) : loud(2));
var mode = 0 || 0 ? "on" : "off";
println(mode);
