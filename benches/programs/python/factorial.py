# Big integers: the sum of the factorials up to 20,000, one multiplication at a time.
def main():
    product, total = 1, 0
    for n in range(1, 20001):
        product *= n
        total += product
    return total % 1000000007


print(main())
