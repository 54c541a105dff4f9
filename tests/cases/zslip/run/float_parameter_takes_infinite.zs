fn wait(float seconds) {
    let num whole = seconds;
    return whole;
}
print(wait(infinite));
