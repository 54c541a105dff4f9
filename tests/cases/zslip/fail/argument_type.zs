fn set(byte level) {}
for (let level in [256]) {
    set(level);
}
