#include "base/log.h"

#include <stdio.h>
#include <time.h>

#include "base/text.h"

static void add_time(buffer *line) {
    struct timespec now;
    struct tm parts;
    char text[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &parts));
    buffer_format(line, "\"%s.%03ldZ\"", text, now.tv_nsec / 1000000);
}

void log_write(const char *level, const char *event, const log_field *fields) {
    buffer line = {0};
    buffer_add_text(&line, "{\"time\":");
    add_time(&line);
    buffer_format(&line, ",\"level\":\"%s\",\"event\":\"%s\"", level, event);
    for (; fields->key; fields++) {
        buffer_format(&line, ",\"%s\":", fields->key);
        if (fields->text)
            text_add_json(&line, fields->text);
        else
            buffer_add_number(&line, fields->number);
    }
    buffer_add_text(&line, "}\n");
    if (!line.failed) fwrite(line.bytes, 1, line.size, stderr); /* one call keeps the line whole */
    buffer_clear(&line, 0);
}
