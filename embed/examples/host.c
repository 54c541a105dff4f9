/*
 * A program that embeds the interpreter. It runs a script in slices, and then calls its `on_tick`.
 *
 *     cargo build --release -p mote-embed
 *     cc -I ../include host.c -L ../../target/release -lmote -o host
 *     LD_LIBRARY_PATH=../../target/release ./host zslip scripts/blink.zs ./sensor.so
 */
#include <stdio.h>

#include "mote.h"

static mote_value *set_led(const mote_api *mote, mote_context *context, void *data) {
    int *changes = data;
    ++*changes;
    printf("led %d\n", (int)mote->as_int(mote->argument(context, 0)));
    return mote->new_null();
}

static void show_output(const mote_api *mote, mote_context *engine) {
    size_t length;
    mote_value *output = mote->take_output(engine);
    const char *bytes = mote->as_string(output, &length);
    fwrite(bytes, 1, length, stdout);
    mote->release(output);
}

static bool run_in_slices(const mote_api *mote, mote_context *engine, size_t script) {
    int progress = mote->start(engine, script) ? MOTE_PAUSED : MOTE_FAILED;
    while (progress == MOTE_PAUSED || progress == MOTE_YIELDED) {
        progress = mote->resume(engine, 100, NULL);
        /* A device would see to its other work here. */
    }
    show_output(mote, engine);
    return progress == MOTE_FINISHED;
}

static bool tick(const mote_api *mote, mote_context *engine, int number) {
    mote_value *on_tick = mote->get_global(engine, "on_tick"), *arguments = mote->new_array();
    mote->put(arguments, NULL, mote->new_int(number));
    mote_value *result = on_tick ? mote->call(engine, on_tick, arguments) : NULL;
    bool has_worked = result != NULL;
    if (has_worked) printf("tick %d gives %d\n", number, (int)mote->as_int(result));
    mote->release(result);
    mote->release(arguments);
    mote->release(on_tick);
    return has_worked;
}

int main(int count, char **words) {
    static char source[64 * 1024];
    const mote_api *mote = mote_get_api(MOTE_VERSION);
    FILE *file = count == 4 ? fopen(words[2], "rb") : NULL;
    size_t length = file ? fread(source, 1, sizeof source, file) : sizeof source;
    if (file) fclose(file);
    mote_context *engine = mote && length < sizeof source ? mote->new_engine(words[1]) : NULL;
    if (!engine) {
        fputs("usage: host LANGUAGE SCRIPT EXTENSION, with a script below 64 KiB\n", stderr);
        return 2;
    }

    int changes = 0;
    mote->limit(engine, 1000000, 100, 16 << 20);
    mote->grant(engine, MOTE_LIBRARIES);
    mote->set_global(engine, "Period", mote->read_only(mote->new_int(2)));
    mote->set_global(engine, "SetLed", mote->new_function(engine, "SetLed", set_led, &changes));

    size_t script = mote->load_extension(engine, words[3]) ? mote->compile(engine, words[2], source) : 0;
    bool has_worked = script && run_in_slices(mote, engine, script) && tick(mote, engine, 1) &&
                      tick(mote, engine, 2);
    if (has_worked) {
        printf("%d changes\n", changes);
    } else {
        fprintf(stderr, "%s\n", mote->error(engine));
    }
    mote->free_engine(engine);
    return !has_worked;
}
