#include "catalog/origins.h"

#include <string.h>

#include "base/settings.h"
#include "catalog/state.h"

/* Enough for every kept version. */
enum { MOST_NOTES = 2 * SETTINGS_MAX_KEPT };

bool origins_note(const char *graph_path, const snapshot *converted, failure *error) {
    state_folder state;
    char checksum[VERSION_SIZE];
    if (!state_open(&state, graph_path, converted->name, true, error)) return false;
    json_t *notes = state_read(&state, STATE_ORIGINS); /* an object keeps its order */
    if (!json_is_object(notes)) json_decref(notes), notes = json_object();
    version_from_checksum(converted->info->checksum, checksum);
    json_object_del(notes, checksum);
    if (json_object_size(notes) >= MOST_NOTES)
        json_object_del(notes, json_object_iter_key(json_object_iter(notes)));
    bool ok = !json_object_set_new(notes, checksum, json_string(converted->version));
    ok = state_write(&state, STATE_ORIGINS, ok ? notes : NULL, error);
    json_decref(notes);
    state_close(&state);
    return ok;
}

snapshot *origins_apply(const char *graph_path, snapshot *fresh) {
    state_folder state;
    failure ignored;
    if (!fresh || !state_look(&state, graph_path, fresh->name, &ignored)) return fresh;
    json_t *notes = state_read(&state, STATE_ORIGINS);
    const char *version = json_string_value(json_object_get(notes, fresh->version));
    if (version && version_is_valid(version)) memcpy(fresh->version, version, VERSION_SIZE);
    json_decref(notes);
    state_close(&state);
    return fresh;
}
