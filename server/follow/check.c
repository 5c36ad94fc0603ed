#include "follow/check.h"

#include <inttypes.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"

/* A file's time, and nginx's ETag, stay the same for a second, whatever is written in it. */
#define FIRST_CONFIRMATION (1100 * MILLISECOND)
#define CONFIRMATION_PERIOD (60 * SECOND)

enum { MOST_REQUESTS = 3, DIGEST_DIGITS = 32 };

/* One request's course. */
typedef struct visit {
    checker *owner;
    trouble *problem; /* its kind is set once something has failed */
    bool unchanged;   /* the store has the file that is known */
    bool again;       /* the request was of no use, but another may be */
    bool foreign;     /* the file is of another kind */
} visit;

static bool same_tags(const validators *one, const validators *other) {
    return strcmp(one->etag, other->etag) == 0 && strcmp(one->modified, other->modified) == 0;
}

static bool has_tags(const validators *tags) {
    return *tags->etag || *tags->modified;
}

/* Anything shorter than a digest may be made of the file's time and size. */
static bool names_content(const validators *tags) {
    return strlen(tags->etag) >= DIGEST_DIGITS + 2;
}

/* Empty if there is nothing that If-Range could take. */
static const char *resuming_tag(const validators *tags) {
    return *tags->etag && !text_after(tags->etag, "W/") ? tags->etag : tags->modified;
}

static void drop_download(checker *self) {
    staging_close(self->partial.file);
    self->partial = (download){0};
}

static store_file file_of(const download *partial) {
    store_file file = {0};
    for (size_t i = 0; i < HEAD_BYTES; i++)
        snprintf(file.head + 2 * i, 3, "%02x", partial->head[i]);
    return file;
}

/* Returns how many of the bytes belong to the head. */
static size_t take_head(download *partial, const char *bytes, size_t size) {
    size_t lacking = partial->received < HEAD_BYTES ? HEAD_BYTES - partial->received : 0;
    size_t taken = size < lacking ? size : lacking;
    if (taken) memcpy(partial->head + partial->received, bytes, taken);
    partial->received += taken;
    return taken;
}

static void learn(checker *self, const validators *tags, store_file file, const trouble *refusal,
                  bool guarded) {
    known *knows = &self->knows;
    self->unsaved |= !same_tags(tags, &knows->tags) || strcmp(file.head, knows->last.head) != 0 ||
                     guarded != knows->guarded || !refusal != !knows->refusal.kind ||
                     (!refusal && strcmp(file.head, knows->taken.head) != 0);
    *knows = (known){*tags, file, refusal ? knows->taken : file, refusal ? *refusal : (trouble){0},
                     guarded};
    self->refetch = self->doubts_damage = false;
    self->confirm_at = clock_now() + FIRST_CONFIRMATION;
}

/* ---- Receiving ---- */

static bool fail_locally(visit *self) {
    self->problem->kind = "local";
    return false;
}

static bool admit_size(visit *self, uint64_t size) {
    uint64_t limit = self->owner->config->max_upload_bytes;
    return !limit || size <= limit ||
           FAIL_AS(self->problem, "too_large",
                   "the file is larger than the %" PRIu64 " bytes of \"max_upload_bytes\"", limit);
}

/* Not every store heeds If-Range, so its word is checked. */
static bool continues(const download *partial, const transfer_reply *reply) {
    const validators *before = &partial->origin.tags, *now = &reply->tags;
    return partial->file && reply->start == (int64_t)partial->received &&
           (partial->origin.size < 0 || reply->size == partial->origin.size) &&
           strcmp(before->etag, now->etag) == 0 &&
           (!*now->modified || strcmp(before->modified, now->modified) == 0);
}

static bool on_reply(void *context, const transfer_reply *reply) {
    visit *self = context;
    checker *owner = self->owner;
    if (reply->status == 206) {
        self->again = !continues(&owner->partial, reply);
        owner->partial.resumed = true;
        owner->partial.origin.size = reply->size;
        return !self->again;
    }
    drop_download(owner);
    owner->partial.origin = *reply;
    /* Nor does every store heed If-None-Match. */
    self->unchanged =
        !owner->refetch && has_tags(&reply->tags) && same_tags(&reply->tags, &owner->knows.tags);
    return !self->unchanged && (reply->size < 0 || admit_size(self, (uint64_t)reply->size));
}

/* New validators on known content are no news, and end neither a rollback nor a refusal. */
static bool recognize(checker *self) {
    known knows = self->knows;
    store_file file = file_of(&self->partial);
    const validators *tags = &self->partial.origin.tags;
    if (strcmp(file.head, knows.taken.head) == 0)
        learn(self, tags, knows.taken, NULL, false);
    else if (knows.guarded && strcmp(file.head, knows.last.head) == 0)
        learn(self, tags, knows.last, &knows.refusal, true);
    else
        return false;
    return true;
}

static bool begin_file(visit *self) {
    checker *owner = self->owner;
    download *partial = &owner->partial;
    failure *error = &self->problem->error;
    uint64_t size = partial->origin.size < 0 ? 0 : (uint64_t)partial->origin.size;
    partial->file = staging_open(owner->graphs, owner->name, "download", error);
    return (partial->file && staging_expect(partial->file, size, error) &&
            staging_write(partial->file, (const char *)partial->head, partial->received, error)) ||
           fail_locally(self);
}

static bool on_bytes(void *context, const char *bytes, size_t size) {
    visit *self = context;
    download *partial = &self->owner->partial;
    self->owner->bytes += size;
    size_t taken = take_head(partial, bytes, size);
    if (partial->received < HEAD_BYTES) return true;
    if (!partial->file && ((self->unchanged = recognize(self->owner)) || !begin_file(self)))
        return false;
    partial->received += size - taken;
    if (!admit_size(self, partial->received)) return false;
    if (staging_write(partial->file, bytes + taken, size - taken, &self->problem->error))
        return true;
    self->foreign = self->problem->error.code == CODE_INVALID_ARGUMENT;
    return fail_locally(self);
}

/* ---- Publishing ---- */

/* The damage may not be the file's own if nothing told where the body should end, or if the file
 * could be mended with its validators left as they are. */
static check_outcome refuse(checker *self, const char *kind, store_file file, trouble *problem) {
    const transfer_reply *origin = &self->partial.origin;
    bool guarded = strcmp(kind, "guard") == 0;
    bool repeats = self->doubts_damage && same_tags(&origin->tags, &self->knows.tags) &&
                   self->partial.received == self->last_size;
    problem->kind = kind;
    learn(self, &origin->tags, file, problem, guarded);
    self->last_size = self->partial.received;
    self->doubts_damage = strcmp(kind, "damaged") == 0 && !repeats &&
                          (origin->size < 0 || (origin->young && !names_content(&origin->tags)));
    return CHECK_REFUSED;
}

static check_outcome publish(visit *self) {
    checker *owner = self->owner;
    download *partial = &owner->partial;
    if (!partial->file && !begin_file(self)) return CHECK_FAILED;
    arrival how = {0};
    bool published = staging_publish(partial->file, owner->config, &how, &self->problem->error);
    store_file file = file_of(partial);
    memcpy(file.version, how.version, VERSION_SIZE);
    if (published) return learn(owner, &partial->origin.tags, file, NULL, false), CHECK_IN_STEP;
    bool too_large = how.unusable && self->problem->error.code == CODE_RESOURCE_EXHAUSTED;
    /* The checksums have caught two files that had the same validators. */
    self->again = how.unusable && !too_large && partial->resumed;
    if (self->again || !(how.unusable || how.guarded)) return fail_locally(self), CHECK_FAILED;
    const char *kind = how.guarded ? "guard" : too_large ? "too_large" : "damaged";
    return refuse(owner, kind, file, self->problem);
}

/* ---- Requests ---- */

static transfer transfer_for(visit *self) {
    checker *owner = self->owner;
    const validators *tags = &owner->knows.tags;
    transfer request = {&owner->from,      owner->config,     owner->stop,
                        .begin = on_reply, .write = on_bytes, .context = self};
    if (owner->partial.file) {
        snprintf(request.range, sizeof request.range, "%" PRIu64 "-", owner->partial.received);
        request.condition = "If-Range";
        request.condition_value = resuming_tag(&owner->partial.origin.tags);
    } else if (!owner->refetch && has_tags(tags)) {
        request.condition = *tags->etag ? "If-None-Match" : "If-Modified-Since";
        request.condition_value = *tags->etag ? tags->etag : tags->modified;
    }
    return request;
}

static bool on_probe_reply(void *context, const transfer_reply *reply) {
    (void)context;
    return reply->start == 0;
}

static bool on_probe_bytes(void *context, const char *bytes, size_t size) {
    return take_head(context, bytes, size) == size;
}

/* Whether the store's "not modified" can be believed. The file's first bytes tell. */
static bool confirm(checker *self) {
    if (clock_now() < self->confirm_at) return true;
    if (self->doubts_damage) return false;
    if (names_content(&self->knows.tags)) return true;
    download probe = {0};
    transfer request = {&self->from,
                        self->config,
                        self->stop,
                        .begin = on_probe_reply,
                        .write = on_probe_bytes,
                        .context = &probe};
    snprintf(request.range, sizeof request.range, "0-%d", HEAD_BYTES - 1);
    trouble ignored;
    if (!transfer_run(&request, &probe.origin, &ignored)) return true;
    self->confirm_at = clock_now() + CONFIRMATION_PERIOD;
    return !probe.received || strcmp(file_of(&probe).head, self->knows.last.head) == 0;
}

static check_outcome conclude_unchanged(visit *self) {
    checker *owner = self->owner;
    self->again = owner->refetch = !confirm(owner);
    *self->problem = owner->knows.refusal;
    return self->problem->kind ? CHECK_STILL_REFUSED : CHECK_IN_STEP;
}

static check_outcome conclude(visit *self, const transfer *request, const transfer_reply *reply) {
    checker *owner = self->owner;
    const char *kind = self->foreign ? "damaged" : self->problem->kind;
    if (self->foreign) return refuse(owner, kind, file_of(&owner->partial), self->problem);
    if (kind && strcmp(kind, "too_large") == 0 && owner->partial.origin.size < 0)
        return refuse(owner, kind, file_of(&owner->partial), self->problem);
    if (kind) return CHECK_FAILED;
    if (self->unchanged || (reply->status == 304 && request->condition && !*request->range))
        return conclude_unchanged(self);
    if (!self->again && (reply->status == 200 || reply->status == 206)) return publish(self);
    self->again = *request->range;
    (void)FAIL_AS(self->problem, "store", "the store answered %ld, which fits no request of ours",
                  reply->status);
    return CHECK_FAILED;
}

static check_outcome ask(visit *self) {
    checker *owner = self->owner;
    const download *partial = &owner->partial;
    uint64_t before = partial->received;
    transfer request = transfer_for(self);
    transfer_reply reply;
    *self->problem = (trouble){0};
    bool whole = transfer_run(&request, &reply, self->problem);
    /* A store may give less of a range than it was asked for. */
    if (whole && reply.status == 206 && !self->again && !self->problem->kind &&
        (int64_t)partial->received < partial->origin.size)
        whole = FAIL_AS(self->problem, "store", "the store sent only part of the file");
    if (!whole && partial->file && *resuming_tag(&partial->origin.tags))
        return partial->received > before ? CHECK_INTERRUPTED : CHECK_FAILED;
    check_outcome outcome = whole ? conclude(self, &request, &reply) : CHECK_FAILED;
    drop_download(owner);
    return outcome;
}

/* What is known holds only as long as the graph's own side stays as it was. */
static void review(checker *self, bool retry) {
    known *knows = &self->knows;
    failure ignored;
    snapshot *served = catalog_acquire(self->graphs, self->name, &ignored);
    if (!served) knows->taken = (store_file){0};
    if (served && knows->guarded && strcmp(served->version, knows->last.version) == 0)
        learn(self, &knows->tags, knows->last, NULL, false); /* an operator has forced it */
    bool lapsed = knows->refusal.kind
                      ? retry || (knows->guarded && (!served || !self->config->guard_swaps))
                      : !served;
    if (lapsed) *knows = (known){.taken = knows->taken};
    if (retry) self->confirm_at = 0;
    snapshot_release(served);
}

check_outcome checker_run(checker *self, bool retry, trouble *problem) {
    if (!self->loaded) known_load(&self->knows, self->graphs, self->name, &self->from);
    self->loaded = true;
    review(self, retry);
    check_outcome outcome;
    for (int requests = 1;; requests++) {
        visit course = {.owner = self, .problem = problem};
        outcome = ask(&course);
        if (!course.again || requests == MOST_REQUESTS) break;
    }
    failure error;
    if (self->unsaved)
        self->unsaved = !known_save(&self->knows, self->graphs, self->name, &self->from, &error);
    if (self->unsaved)
        LOG("warning", "keep_failed", LOG_TEXT("graph", self->name),
            LOG_TEXT("reason", error.message));
    return outcome;
}

void checker_free(checker *self) {
    drop_download(self);
    store_free(&self->from);
}
