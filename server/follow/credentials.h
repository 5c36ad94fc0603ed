/* What a store is asked with, from the settings, else the usual variables, else the usual files.
 * No service is asked for any. Files are read for each request, so a change needs no signal. */
#ifndef SERVER_FOLLOW_CREDENTIALS_H
#define SERVER_FOLLOW_CREDENTIALS_H

#include "follow/store.h"

enum { KEY_SIZE = 512, SECRET_TOKEN_SIZE = 8192 };

/* What is not used is empty. */
typedef struct credentials {
    char key_id[KEY_SIZE], secret_key[KEY_SIZE];
    char token[SECRET_TOKEN_SIZE]; /* S3's session token, or else a bearer token */
} credentials;

/* credentials_forget follows in either case. */
bool credentials_read(credentials *self, const store *from, const settings *config, failure *error);
void credentials_forget(credentials *self);

/* NULL for the system's certificates, and for Amazon's own endpoint. */
const char *credentials_ca_file(const store *from, const settings *config);
const char *credentials_s3_endpoint(const settings *config);

void credentials_s3_region(const settings *config, char region[REGION_SIZE]);

#endif
