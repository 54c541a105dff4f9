var seen = new hash_map
seen[{1, 2}] = true
