var recent = {"a", "b", "c"}.to_list()
var middle = recent.begin, last = recent.end
++middle
recent.push_front("z")
recent.erase(recent.insert(middle, "y"))
system.out.println(middle.data)
recent.erase(middle)
recent.insert(last, "d")
system.out.println(recent)
