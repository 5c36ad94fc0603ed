#include "follow/credentials.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/text.h"

#define FAIL_CREDENTIALS(error, ...) FAIL((error), CODE_INVALID_ARGUMENT, __VA_ARGS__)

/* `given`, or else the variable unless that is empty, or else NULL. */
static const char *or_variable(const char *given, const char *name) {
    const char *value = getenv(name);
    return given ? given : value && *value ? value : NULL;
}

static char *trim(char *text) {
    size_t size = strlen(text);
    while (size && isspace((unsigned char)text[size - 1])) text[--size] = '\0';
    return text + strspn(text, " \t\r\n");
}

/* Fails for text that would not fit a header. NULL is empty. */
static bool set_secret(char *secret, size_t size, const char *text) {
    for (const char *at = text; at && *at; at++)
        if (!isprint((unsigned char)*at)) return false;
    return (size_t)snprintf(secret, size, "%s", text ? text : "") < size;
}

/* A pipe could be read only once, and opening it might wait for ever. */
static FILE *open_regular(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return NULL;
    errno = S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
    return S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
}

/* ---- Amazon's files: [PROFILE] or [profile PROFILE], and then KEY = VALUE ---- */

typedef struct wanted_key {
    const char *name; /* NULL ends a list */
    char *value;
    size_t size;
} wanted_key;

static const char *profile(void) {
    const char *name = or_variable(NULL, "AWS_PROFILE");
    return name ? name : "default";
}

static bool names_profile(char *heading) {
    heading[strcspn(heading, "]")] = '\0';
    heading = trim(heading + 1);
    return strcmp(text_after(heading, "profile ") ? trim(heading + strlen("profile")) : heading,
                  profile()) == 0;
}

/* Fails, with errno, if the file cannot be read. */
static bool read_profile(const char *path, const wanted_key *keys) {
    FILE *file = open_regular(path);
    if (!file) return false;
    char line[SECRET_TOKEN_SIZE + 64];
    for (bool inside = false; fgets(line, sizeof line, file);) {
        char *text = trim(line), *equals = strchr(text, '=');
        if (*text == '[') inside = names_profile(text);
        if (!inside || !equals) continue;
        *equals = '\0';
        for (const wanted_key *key = keys; key->name; key++)
            if (strcasecmp(trim(text), key->name) == 0 &&
                !set_secret(key->value, key->size, trim(equals + 1)))
                *key->value = '\0';
    }
    explicit_bzero(line, sizeof line);
    fclose(file);
    return true;
}

static const char *or_in_home(const char *given, const char *name, char path[PATH_MAX]) {
    const char *home = or_variable(NULL, "HOME");
    snprintf(path, PATH_MAX, "%s/.aws/%s", home ? home : "", name);
    return given ? given : path;
}

/* With no keys anywhere, requests go unsigned, as to a public bucket. */
static bool read_s3_keys(credentials *self, const settings *config, failure *error) {
    const char *id = or_variable(NULL, "AWS_ACCESS_KEY_ID");
    const char *secret = or_variable(NULL, "AWS_SECRET_ACCESS_KEY");
    if ((id || secret) && !config->follow_s3_credentials_file)
        return (id && secret && set_secret(self->key_id, KEY_SIZE, id) &&
                set_secret(self->secret_key, KEY_SIZE, secret) &&
                set_secret(self->token, sizeof self->token, getenv("AWS_SESSION_TOKEN"))) ||
               FAIL_CREDENTIALS(error, "set both AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and "
                                       "put no line break in them or in AWS_SESSION_TOKEN");
    char usual[PATH_MAX];
    const char *named =
        or_variable(config->follow_s3_credentials_file, "AWS_SHARED_CREDENTIALS_FILE");
    const char *path = or_in_home(named, "credentials", usual);
    wanted_key keys[] = {{"aws_access_key_id", self->key_id, KEY_SIZE},
                         {"aws_secret_access_key", self->secret_key, KEY_SIZE},
                         {"aws_session_token", self->token, sizeof self->token},
                         {0}};
    if (!read_profile(path, keys)) return !named || FAIL_SYSTEM(error, "read S3 keys from", path);
    bool expected = named || *self->key_id || *self->secret_key;
    return !expected || (*self->key_id && *self->secret_key) ||
           FAIL_CREDENTIALS(error,
                            "%s must have aws_access_key_id and aws_secret_access_key under [%s]",
                            path, profile());
}

const char *credentials_s3_endpoint(const settings *config) {
    return or_variable(or_variable(config->follow_s3_endpoint, "AWS_ENDPOINT_URL_S3"),
                       "AWS_ENDPOINT_URL");
}

void credentials_s3_region(const settings *config, char region[REGION_SIZE]) {
    const char *given =
        or_variable(or_variable(config->follow_s3_region, "AWS_REGION"), "AWS_DEFAULT_REGION");
    char usual[PATH_MAX];
    snprintf(region, REGION_SIZE, "%s", given ? given : "");
    if (!given)
        read_profile(or_in_home(or_variable(NULL, "AWS_CONFIG_FILE"), "config", usual),
                     (wanted_key[]){{"region", region, REGION_SIZE}, {0}});
    if (!*region) snprintf(region, REGION_SIZE, "us-east-1");
}

/* ---- The rest ---- */

static bool read_bearer(credentials *self, const char *path, failure *error) {
    FILE *file = open_regular(path);
    if (!file) return FAIL_SYSTEM(error, "read \"follow_token_file\"", path);
    char text[SECRET_TOKEN_SIZE + 1];
    size_t size = fread(text, 1, SECRET_TOKEN_SIZE, file);
    fclose(file);
    text[size] = '\0';
    bool ok = size < SECRET_TOKEN_SIZE && set_secret(self->token, sizeof self->token, trim(text)) &&
              *self->token;
    explicit_bzero(text, sizeof text);
    return ok ||
           FAIL_CREDENTIALS(error, "\"follow_token_file\": %s must hold one line of ASCII", path);
}

const char *credentials_ca_file(const store *from, const settings *config) {
    return from->is_s3 ? or_variable(config->follow_ca_file, "AWS_CA_BUNDLE")
                       : config->follow_ca_file;
}

bool credentials_read(credentials *self, const store *from, const settings *config,
                      failure *error) {
    credentials_forget(self);
    const char *ca_path = credentials_ca_file(from, config);
    FILE *certificates = ca_path ? open_regular(ca_path) : NULL;
    if (ca_path && !certificates) return FAIL_SYSTEM(error, "read the CA file", ca_path);
    if (certificates) fclose(certificates);
    if (from->is_s3) return read_s3_keys(self, config, error);
    /* Stores refuse a request that has two kinds of credentials. */
    return !config->follow_token_file || from->user || from->is_presigned ||
           read_bearer(self, config->follow_token_file, error);
}

void credentials_forget(credentials *self) {
    explicit_bzero(self, sizeof *self);
}
