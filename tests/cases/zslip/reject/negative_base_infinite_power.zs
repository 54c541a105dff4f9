print(-3 ^ infinite);
