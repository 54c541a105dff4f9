function pick(flag, absent) {
  if (flag) { var skipped = 1 }
  var later = 2
  repeat_times(2) { var again = 3 }
  return join(" ", absent, skipped, later, again)
}
true_north = 5
print(pick(false), true_north, has_error())
