// The part of a sketch that gives the script its functions. `mote host import .` reads it.
void start_script(WRState* w, WRContext* script) {
    wr_loadMathLib(w);
    wr_registerFunction(w, "read_light", read_light);
    wr_registerLibraryFunction(w, "lamp::set", lamp_set);
    wr_registerLibraryConstant(w, "lamp::MAX", 255);
    wr_callFunction(script, "setup");
}

void tick(WRContext* script) {
    wr_callFunction(script, "loop");
}
