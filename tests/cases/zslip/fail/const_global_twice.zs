fn setup() {
    const global pin = 4;
}
setup();
setup();
