fn early() {
    return late();
}
early();
fn late() {}
