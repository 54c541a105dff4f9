fn wrap(float angle) {
    return angle % 360;
}
