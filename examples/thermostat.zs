// A heater controller with hysteresis, tried against a simple model of a room.

const TARGET, BAND = 21.0, 0.5;

// Makes a filter that gives the mean of the last `window` readings.
fn moving_average(num window) {
    let readings = [];
    return fn (float reading) {
        readings.push(reading);
        if (readings.count() > window) readings.remove(0);
        let sum = 0.0;
        for (let value in readings) sum += value;
        return sum / readings.count();
    };
}

// Inside the band nothing changes, which keeps the relay from chattering.
fn should_heat(float temperature, bool is_heating) {
    if (temperature < TARGET - BAND) return true;
    if (temperature > TARGET + BAND) return false;
    return is_heating;
}

const smooth = moving_average(3);
let room = {temperature: 18.0, heating: false};

for (let minute = 0; minute < 40; minute++) {
    const reading = smooth(room.temperature);
    const heating = should_heat(reading, room.heating);
    if (heating != room.heating) {
        let state = 'off';
        if (heating) state = 'on';
        print($'minute {minute}: {math.round(reading * 10) / 10.0} °C, heater {state}');
    }
    room.heating = heating;
    room.temperature += num(heating) * 0.6 - 0.2;
}
