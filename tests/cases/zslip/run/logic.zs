fn note(value) {
    print('saw', value);
    return value;
}
print(true and false, true && 2, false or 0, null || 'x', !true, not 0);
print(note(0) and note(1), note(2) or note(3), not note('') || note(0.0));
