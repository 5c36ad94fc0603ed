/* JSON numbers. They are read digit by digit, as a double would round those above 2^53. */
#ifndef SERVER_MESSAGE_NUMBER_H
#define SERVER_MESSAGE_NUMBER_H

#include "base/buffer.h"

/* Reads such as 1000, 1e3 and 1000.0. Fails unless that is exactly a whole number below 2^64. */
bool number_read_whole(const char *text, size_t size, uint64_t *number);

/* Moves `*at` past the next number in valid JSON, and returns where that starts. `*at` lies
 * outside strings, and a number follows it. */
const char *number_find(const char **at, const char *end);

/* Appends a finite number, in few digits that read back as the same double. */
void number_add_real(buffer *out, double number);

#endif
