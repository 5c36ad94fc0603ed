#include "follow/known.h"

#include <string.h>

#include "catalog/state.h"

#define LAYOUT "{s:s,s:s,s:s,s:s,s:s,s:s,s:s,s:s}"

static bool open_state(state_folder *state, catalog *graphs, const char *name, bool create,
                       failure *error) {
    char path[PATH_MAX];
    return catalog_path_for(graphs, name, path, error) &&
           state_open(state, path, name, create, error);
}

#define COPY(member, text) snprintf((member), sizeof(member), "%s", (text))

void known_load(known *self, catalog *graphs, const char *name, const store *from) {
    state_folder state;
    failure ignored;
    *self = (known){0};
    if (!open_state(&state, graphs, name, false, &ignored)) return;
    json_t *saved = state_read(&state, STATE_STORE);
    state_close(&state);
    const char *url, *etag, *modified, *head, *version, *taken_head, *taken_version, *refusal;
    if (saved && !json_unpack(saved, LAYOUT, "url", &url, "etag", &etag, "modified", &modified,
                              "head", &head, "version", &version, "taken_head", &taken_head,
                              "taken_version", &taken_version, "refusal", &refusal)) {
        COPY(self->tags.etag, etag);
        COPY(self->tags.modified, modified);
        COPY(self->last.head, head);
        COPY(self->last.version, version);
        COPY(self->taken.head, taken_head);
        COPY(self->taken.version, taken_version);
        self->guarded = *refusal && !FAIL_AS(&self->refusal, "guard", "%s", refusal);
        if (strcmp(url, from->shown) != 0) *self = (known){.taken = self->taken};
    }
    json_decref(saved);
}

bool known_save(const known *self, catalog *graphs, const char *name, const store *from,
                failure *error) {
    state_folder state;
    if (!open_state(&state, graphs, name, true, error)) return false;
    known plain = {.taken = self->taken};
    if (self->refusal.kind && !self->guarded) self = &plain;
    json_t *saved =
        json_pack(LAYOUT, "url", from->shown, "etag", self->tags.etag, "modified",
                  self->tags.modified, "head", self->last.head, "version", self->last.version,
                  "taken_head", self->taken.head, "taken_version", self->taken.version, "refusal",
                  self->guarded ? self->refusal.error.message : "");
    bool ok = state_write(&state, STATE_STORE, saved, error);
    json_decref(saved);
    state_close(&state);
    return ok;
}
