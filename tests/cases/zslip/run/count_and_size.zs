print('añb'.count(), 'añb'.size(), [1, 2].count(), {a: 1}.count());
print(true.size(), bit(1).size(), byte(200).size(), 1.5.size(), 127.size(), 128.size(), (-128).size(), (-129).size(), (2 ^ 64).size());
print([1, 'ab', [300]].size(), {ab: 1.0}.size(), {count: 7}.count(), {count: fn () { return 'own'; }}.count());
