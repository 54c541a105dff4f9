import regex
var found = regex.build("(?<=é )(\\d+)(x)?").search("café 42!")
system.out.println({found.size(), found.str(1), found.position(1), found.position(2), found.suffix()})
system.out.println(regex.build("a|ab").match("ab").str(0))
system.out.println(regex.build("(\\w)(\\d)").replace("a1 b2", "$2$1$$"))
