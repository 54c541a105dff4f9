let byte = 1;
