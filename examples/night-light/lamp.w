// Fades a lamp in as the room gets dark.
// mote run lamp.w --stub-host --call setup --call loop:3

enum { DUSK = 400, STEP = 64 }

var level = 0;

// The level that suits this much light.
function wanted(light) {
    if (light >= DUSK) return 0;
    return math::iscale(DUSK - light, lamp::MAX, DUSK);
}

function setup() {
    lamp::set(level);
}

function loop() {
    var gap = wanted(read_light()) - level;
    if (gap > STEP) gap = STEP;
    if (gap < -STEP) gap = -STEP;
    level += gap;
    lamp::set(level);
}
