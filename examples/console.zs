// A serial console: parses command lines and keeps the state of some pins.
// Try `mote run examples/console.zs -- 'set 门铃 on' status`.

let pins = {
    led: false,
    '门铃': false,
};

fn set(string name, string level) {
    if (not pins.has(name)) return $'no pin is called {name}';
    switch (level.lower()) {
        case 'on':
        case '1':
            pins[name] = true;
            break;
        case 'off':
        case '0':
            pins[name] = false;
            break;
        default:
            return $'{level} is neither on nor off';
    }
    return 'ok';
}

fn execute(string line) {
    const words = line.split();
    if (words.count() == 3 and words[0] == 'set') {
        return set(words[1], words[2]);
    } elif (words == ['status']) {
        return string(pins);
    } else {
        return 'usage: set PIN on|off, or status';
    }
}

let lines = args;
if (lines.count() == 0) lines = ['set led ON', 'set fan on', 'reboot', 'status'];
for (let line in lines) {
    print('>', line);
    print(execute(line));
}
