fn setup() {
    let global pin = 4;
}
print(pin);
setup();
