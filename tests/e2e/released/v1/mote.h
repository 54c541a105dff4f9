/*
 * mote's C interface: for extensions of scripts, and for programs that embed the interpreter.
 *
 * Everything is reached through one table of functions. An extension is given it; a program links
 * libmote and calls mote_get_api. Later versions only add to the end of the table.
 *
 * A `mote_value *` that a function returns is yours, and one that it takes becomes its own. A
 * `const mote_value *` is borrowed. Values are copies, and may move between threads.
 */
#ifndef MOTE_H
#define MOTE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define MOTE_LINKAGE extern "C"
#else
#define MOTE_LINKAGE extern
#endif

#ifdef _WIN32
#define MOTE_EXPORT MOTE_LINKAGE __declspec(dllexport)
#else
#define MOTE_EXPORT MOTE_LINKAGE __attribute__((visibility("default")))
#endif

#define MOTE_VERSION 1

typedef struct mote_api mote_api;
typedef struct mote_value mote_value;
typedef struct mote_context mote_context;
typedef struct mote_continuation mote_continuation;

/* Gives its result, or NULL to fail. */
typedef mote_value *(*mote_function)(const mote_api *mote, mote_context *context, void *data);
typedef void (*mote_cleanup)(void *data);

enum mote_type {
    MOTE_NULL, MOTE_BOOL, MOTE_INT, MOTE_REAL, MOTE_STRING, MOTE_ARRAY, MOTE_MAP, MOTE_OBJECT,
    MOTE_SET, MOTE_FUNCTION, MOTE_OTHER
};
enum mote_capability { MOTE_FILES, MOTE_NETWORK, MOTE_ENVIRONMENT, MOTE_PROCESSES, MOTE_LIBRARIES };
enum mote_progress { MOTE_FAILED, MOTE_FINISHED, MOTE_PAUSED, MOTE_YIELDED };

struct mote_api {
    /* ---- Values. None of these fails: a wrong type or position gives 0, false or NULL. ---- */

    mote_value *(*new_null)(void);
    mote_value *(*new_bool)(bool truth);
    mote_value *(*new_int)(int64_t number);
    mote_value *(*new_real)(double number);
    mote_value *(*new_string)(const char *bytes, size_t length);
    mote_value *(*new_array)(void);
    mote_value *(*new_map)(void);
    /* `type_name` may be NULL. */
    mote_value *(*new_object)(const char *type_name);
    /* What Melang's `$` makes objects from. In other languages it is an object. */
    mote_value *(*new_set)(const char *name);
    /* As a member in CovScript or Melang, the result ignores assignments. */
    mote_value *(*read_only)(mote_value *value);
    bool (*is_read_only)(const mote_value *value);
    /* The copy is not read-only. */
    mote_value *(*copy)(const mote_value *value);
    void (*release)(mote_value *value);
    /* One of `mote_type`. */
    int (*type_of)(const mote_value *value);
    /* False for null, false, zero, and an empty string or container. */
    bool (*is_true)(const mote_value *value);
    int64_t (*as_int)(const mote_value *value);
    double (*as_real)(const mote_value *value);
    /* The bytes of a string, or the name of the type of an object or a set. No NUL ends them. */
    const char *(*as_string)(const mote_value *value, size_t *length);
    size_t (*size)(const mote_value *container);
    const mote_value *(*item)(const mote_value *container, size_t position);
    mote_value *(*key)(const mote_value *container, size_t position);
    const mote_value *(*find)(const mote_value *container, const mote_value *key);
    /* Sets an item, an entry or a member; with a NULL key, appends to an array. Keeps */
    /* `container` yours. */
    bool (*put)(mote_value *container, mote_value *key, mote_value *value);

    /* ---- A context: that of a call, of `init`, or of an engine. After a failure, `error` says why. ---- */

    /* Valid until the next use of the context. */
    const char *(*error)(mote_context *context);
    mote_value *(*new_function)(mote_context *context, const char *name, mote_function function,
        void *data);
    mote_value *(*get_global)(mote_context *context, const char *name);
    /* Assigns to a top-level name of the running script, or adds one. A function or a read-only */
    /* value becomes a constant. */
    bool (*set_global)(mote_context *context, const char *name, mote_value *value);
    /* `arguments` is an array, or NULL for none. */
    mote_value *(*call)(mote_context *context, const mote_value *function,
        const mote_value *arguments);
    /* Keeps a resource for the running task, or for all. `cleanup` runs when the task or the */
    /* engine ends. */
    void (*keep)(mote_context *context, bool is_shared, const char *name, void *data,
        mote_cleanup cleanup);
    void *(*resource)(mote_context *context, bool is_shared, const char *name);
    /* Runs its cleanup now. */
    void (*drop_resource)(mote_context *context, bool is_shared, const char *name);

    /* ---- Inside a function. ---- */

    size_t (*argument_count)(mote_context *context);
    const mote_value *(*argument)(mote_context *context, size_t position);
    /* Changes the caller's variable or, where only containers are passed by reference, their */
    /* parts. */
    bool (*set_argument)(mote_context *context, size_t position, mote_value *value);
    /* Melang's `this`. */
    const mote_value *(*receiver)(mote_context *context);
    bool (*set_receiver)(mote_context *context, mote_value *members);
    /* Gives NULL. A function that returns that fails with the last error. */
    mote_value *(*raise)(mote_context *context, const char *message);
    /* Once the function has returned, `resume` gives `value` to the host. */
    void (*yield_value)(mote_context *context, mote_value *value);
    /* Once the function has returned, its task waits until `finish` is called. */
    mote_continuation *(*suspend)(mote_context *context);
    /* May be called from any thread, once. With a NULL result, the call fails with `message`. */
    void (*finish)(mote_continuation *continuation, mote_value *result, const char *message);

    /* ---- An engine, for a program that embeds the interpreter. It stays on one thread. ---- */

    /* NULL unless `language` is a name that `--lang` takes. */
    mote_context *(*new_engine)(const char *language);
    void (*free_engine)(mote_context *engine);
    /* One of `mote_capability`. */
    bool (*grant)(mote_context *engine, int capability);
    /* 0 stands for no limit. */
    void (*limit)(mote_context *engine, uint64_t steps, size_t depth, size_t memory);
    /* Makes each member of an extension's module a top-level constant. Needs MOTE_LIBRARIES. */
    bool (*load_extension)(mote_context *engine, const char *path);
    /* A number for the script, or 0. */
    size_t (*compile)(mote_context *engine, const char *name, const char *source);
    mote_value *(*run)(mote_context *engine, size_t script);
    bool (*start)(mote_context *engine, size_t script);
    /* One of `mote_progress`. Unless `value` is NULL, it gets what has been yielded or returned, */
    /* or NULL. */
    int (*resume)(mote_context *engine, uint64_t steps, mote_value **value);
    /* What scripts have printed since it was last taken, as a string. */
    mote_value *(*take_output)(mote_context *engine);
};

/* Stands once in an extension, before the body of its `init`, which gives the module or NULL. */
#define MOTE_EXTENSION(mote, context)                                  \
    MOTE_EXPORT uint32_t mote_extension_version(void);                 \
    uint32_t mote_extension_version(void) { return MOTE_VERSION; }     \
    MOTE_EXPORT mote_value *init(const mote_api *, mote_context *);    \
    mote_value *init(const mote_api *mote, mote_context *context)

/* In libmote. Pass MOTE_VERSION; gives NULL if the library is older than that. */
MOTE_LINKAGE const mote_api *mote_get_api(uint32_t version);

#endif
