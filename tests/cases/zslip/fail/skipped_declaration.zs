switch (2) {
    case 1:
        let a = 1;
    case 2:
        print(a);
}
