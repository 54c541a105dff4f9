var nothing = {};
var sized[3] = {};
var table = {};
table["k"] = 2;
var row = {};
row[1] = 3;
println(nothing, " ", sized._count, " ", table["k"], " ", row._count, " ", !(0.0 * -1));
