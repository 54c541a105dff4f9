/* An extension that calls every entry of version 1 of the table. It is built with the header beside it. */
#include <string.h>

#include "mote.h"

#define FUNCTION(name) static mote_value *name(const mote_api *mote, mote_context *context, void *data)
#define EXPECT(condition) \
    if (!(condition)) return mote->raise(context, "not so: " #condition)
#define STRING(text) mote->new_string(text, strlen(text))

static bool has_text(const mote_api *mote, const mote_value *value, const char *text) {
    size_t length;
    const char *bytes = mote->as_string(value, &length);
    return bytes && length == strlen(text) && memcmp(bytes, text, length) == 0;
}

FUNCTION(values) {
    mote_value *all = mote->new_array(), *map = mote->new_map();
    EXPECT(mote->put(map, STRING("key"), mote->new_int(5)));
    mote_value *key = mote->key(map, 0);
    EXPECT(has_text(mote, key, "key") && mote->as_int(mote->find(map, key)) == 5);
    mote->release(key);

    /* In the order of `mote_type`. */
    mote_value *items[] = {
        mote->new_null(), mote->new_bool(true), mote->new_int(2), mote->new_real(2.5), STRING("a"),
        mote->new_array(), map, mote->new_object("Object"), mote->new_set("Set"),
        mote->new_function(context, "values", values, NULL),
    };
    for (int type = MOTE_NULL; type <= MOTE_FUNCTION; type++) {
        EXPECT(mote->put(all, NULL, items[type]) && mote->type_of(mote->item(all, type)) == type);
    }
    EXPECT(mote->size(all) == 10 && mote->as_real(mote->item(all, MOTE_REAL)) == 2.5);
    EXPECT(mote->is_true(mote->item(all, MOTE_BOOL)) && !mote->is_true(mote->item(all, MOTE_NULL)));
    mote->release(all);

    mote_value *fixed = mote->read_only(STRING("values")), *copy = mote->copy(fixed);
    EXPECT(mote->is_read_only(fixed) && !mote->is_read_only(copy));
    mote->release(fixed);
    return copy;
}

static void count_cleanup(void *count) { ++*(int *)count; }

FUNCTION(resources) {
    static int cleanups;
    mote->keep(context, true, "count", &cleanups, count_cleanup);
    EXPECT(mote->resource(context, true, "count") == &cleanups);
    EXPECT(!mote->resource(context, false, "count"));
    mote->drop_resource(context, true, "count");
    EXPECT(cleanups == 1);
    return STRING("resources");
}

FUNCTION(bump) {
    EXPECT(mote->argument_count(context) == 1);
    EXPECT(mote->set_argument(context, 0, mote->new_int(mote->as_int(mote->argument(context, 0)) + 1)));
    return mote->new_null();
}

FUNCTION(grow) {
    mote_value *members = mote->new_object(NULL), *name = STRING("size");
    int64_t size = mote->as_int(mote->find(mote->receiver(context), name));
    mote->put(members, name, mote->new_int(size + 1));
    EXPECT(mote->set_receiver(context, members));
    return mote->new_null();
}

FUNCTION(later) {
    mote->finish(mote->suspend(context), STRING("later"), NULL);
    return mote->new_null();
}

FUNCTION(fail) { return mote->raise(context, "no bus"); }

FUNCTION(report) {
    mote->yield_value(context, mote->new_int(*(int *)data));
    return mote->new_null();
}

FUNCTION(engines) {
    static int reported = 7;
    mote_context *engine = mote->new_engine("zslip");
    EXPECT(engine && !mote->new_engine("no such language"));
    mote->limit(engine, 10000, 100, 0);
    for (int it = MOTE_FILES; it <= MOTE_LIBRARIES; it++) EXPECT(mote->grant(engine, it));
    EXPECT(!mote->load_extension(engine, "absent.so") && strstr(mote->error(engine), "absent.so"));
    EXPECT(mote->set_global(engine, "report", mote->new_function(engine, "report", report, &reported)));

    mote_value *value = mote->run(engine, mote->compile(engine, "a.zs", "fn f() { print(1); } 6 * 7;"));
    EXPECT(mote->as_int(value) == 42);
    mote->release(value);
    mote_value *function = mote->get_global(engine, "f");
    mote->release(mote->call(engine, function, NULL));
    mote->release(function);
    value = mote->take_output(engine);
    EXPECT(has_text(mote, value, "1\n"));
    mote->release(value);

    EXPECT(mote->start(engine, mote->compile(engine, "b.zs", "for (let i = 0; i < 99; i++) {} report();")));
    EXPECT(mote->resume(engine, 10, NULL) == MOTE_PAUSED);
    EXPECT(mote->resume(engine, 1000, &value) == MOTE_YIELDED && mote->as_int(value) == reported);
    mote->release(value);
    EXPECT(mote->resume(engine, 1000, NULL) == MOTE_FINISHED);
    EXPECT(mote->start(engine, mote->compile(engine, "c.zs", "while (true) {}")));
    EXPECT(mote->resume(engine, 100000, NULL) == MOTE_FAILED);
    mote->free_engine(engine);
    return STRING("engines");
}

#define EXPORT(object, name) mote->put(object, STRING(#name), mote->new_function(context, #name, name, NULL))

MOTE_EXTENSION(mote, context) {
    mote_value *module = mote->new_object(NULL), *box = mote->new_set("Box");
    EXPORT(module, values);
    EXPORT(module, resources);
    EXPORT(module, bump);
    EXPORT(module, later);
    EXPORT(module, fail);
    EXPORT(module, engines);
    mote->put(box, STRING("size"), mote->new_int(10));
    EXPORT(box, grow);
    mote->set_global(context, "Box", box);
    return module;
}
