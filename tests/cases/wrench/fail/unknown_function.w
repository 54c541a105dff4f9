var pin = 13;
digitalWrite(pin, 1);
