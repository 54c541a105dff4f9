/*
 * An extension for scripts in any of the five languages.
 *
 *     cc -shared -fPIC -pthread -I ../include sensor.c -o sensor.so
 */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "mote.h"

#define FUNCTION(name) static mote_value *name(const mote_api *mote, mote_context *context, void *data)

static mote_value *string(const mote_api *mote, const char *text) {
    return mote->new_string(text, strlen(text));
}

static void add(const mote_api *mote, mote_value *object, const char *name, mote_value *value) {
    mote->put(object, string(mote, name), value);
}

/* Reads an array, and fails on anything else. */
FUNCTION(total) {
    const mote_value *readings = mote->argument(context, 0);
    int64_t sum = 0;
    if (mote->type_of(readings) != MOTE_ARRAY) return mote->raise(context, "total needs an array");
    for (size_t i = 0; i < mote->size(readings); i++) sum += mote->as_int(mote->item(readings, i));
    return mote->new_int(sum);
}

/* Builds an object. */
FUNCTION(sample) {
    mote_value *sample = mote->new_object("Sample"), *history = mote->new_array();
    for (int i = 1; i <= 3; i++) mote->put(history, NULL, mote->new_int(i * 10));
    add(mote, sample, "celsius", mote->new_real(21.5));
    add(mote, sample, "history", history);
    add(mote, sample, "unit", mote->read_only(string(mote, "C")));
    return sample;
}

/* Changes the caller's variable. */
FUNCTION(bump) {
    mote_value *more = mote->new_int(mote->as_int(mote->argument(context, 0)) + 1);
    return mote->set_argument(context, 0, more) ? mote->new_null() : NULL;
}

/* Calls the script back. */
FUNCTION(visit) {
    mote_value *arguments = mote->new_array();
    mote->put(arguments, NULL, mote->copy(mote->argument(context, 1)));
    mote_value *result = mote->call(context, mote->argument(context, 0), arguments);
    mote->release(arguments);
    return result;
}

/* Counts its calls for each task or, if `data` is set, for all together. */
FUNCTION(count) {
    int64_t *calls = mote->resource(context, data != NULL, "calls");
    if (!calls) {
        if (!(calls = calloc(1, sizeof *calls))) return mote->raise(context, "out of memory");
        mote->keep(context, data != NULL, "calls", calls, free);
    }
    return mote->new_int(++*calls);
}

struct job {
    const mote_api *mote;
    mote_continuation *continuation;
    int64_t channel;
    pthread_t thread;
};

static void *measure_slowly(void *data) {
    struct job *job = data;
    job->mote->finish(job->continuation, job->mote->new_int(job->channel * 100), NULL);
    return NULL;
}

static void end_job(void *data) {
    pthread_join(((struct job *)data)->thread, NULL);
    free(data);
}

/* Suspends the task, and lets a thread give the result. */
FUNCTION(measure) {
    struct job *job = malloc(sizeof *job);
    if (!job) return mote->raise(context, "out of memory");
    job->mote = mote;
    job->channel = mote->as_int(mote->argument(context, 0));
    job->continuation = mote->suspend(context);
    if (pthread_create(&job->thread, NULL, measure_slowly, job) == 0) {
        mote->keep(context, false, "job", job, end_job);
    } else {
        mote->finish(job->continuation, NULL, "cannot start a thread");
        free(job);
    }
    return mote->new_null();
}

/* A method of the Melang set `Probe`. */
FUNCTION(calibrate) {
    mote_value *changes = mote->new_object(NULL);
    add(mote, changes, "offset", mote->copy(mote->argument(context, 0)));
    return mote->set_receiver(context, changes) ? mote->new_null() : NULL;
}

MOTE_EXTENSION(mote, context) {
    static bool is_shared = true;
    mote_value *module = mote->new_object("Sensor"), *probe = mote->new_set("Probe");

    add(mote, module, "CHANNELS", mote->read_only(mote->new_int(4)));
    add(mote, module, "total", mote->new_function(context, "total", total, NULL));
    add(mote, module, "sample", mote->new_function(context, "sample", sample, NULL));
    add(mote, module, "bump", mote->new_function(context, "bump", bump, NULL));
    add(mote, module, "visit", mote->new_function(context, "visit", visit, NULL));
    add(mote, module, "calls", mote->new_function(context, "calls", count, NULL));
    add(mote, module, "all_calls", mote->new_function(context, "all_calls", count, &is_shared));
    add(mote, module, "measure", mote->new_function(context, "measure", measure, NULL));

    add(mote, probe, "offset", mote->new_int(0));
    add(mote, probe, "calibrate", mote->new_function(context, "calibrate", calibrate, NULL));
    mote->set_global(context, "Probe", probe);
    return module;
}
