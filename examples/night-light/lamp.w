// Fades a lamp in as the room gets dark.
// mote run lamp.w --stub-host --call setup --call loop:3

enum { DUSK = 400, STEP = 64 }

var level = 0;

// The level that suits this much light.
function wanted(light) {
    return light < DUSK ? math::iscale(DUSK - light, lamp::MAX, DUSK) : 0;
}

function setup() {
    lamp::set(level);
}

function loop() {
    var gap = wanted(read_light()) - level;
    if (math::abs(gap) > STEP) {
        gap = gap > 0 ? STEP : -STEP;
    }
    level += gap;
    lamp::set(level);
}
