/* Our own coordinate file: the fit as comments, a header, and a row for each position. */
#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "common/error.h"
#include "common/memory.h"
#include "common/output.h"
#include "embed/coordinates.h"
#include "source/id_text.h"

enum { CHUNK = 1 << 16, LONGEST_ROW = HF_MAX_ESCAPED + 128 };

/* Escapes a name, and also a first sign that would start a comment, a quote or a formula. */
static size_t write_id(const hf_id_table *ids, uint32_t node, char *text) {
    char id[HF_MAX_NAME + 1];
    size_t length = hf_id_table_text(ids, node, id);
    if (!length || !strchr("#\"+-@=", id[0])) return hf_name_escape(id, length, text);
    snprintf(text, 4, "%%%02X", (unsigned char)id[0]);
    return 3 + hf_name_escape(id + 1, length - 1, text + 3);
}

static hf_status write_rows(const hf_input *input, const hf_embedded *points,
                            const hf_likelihood *fit, hf_output *output, char *text,
                            hf_error *error) {
    size_t used = (size_t)snprintf(
        text, CHUNK, "# R %.6g\n# T %.6g\n# log-likelihood %.9g\n" HF_COORDINATES_HEADER "\n",
        fit->radius, fit->temperature, fit->log_likelihood);
    for (uint32_t p = 0; p < input->store.plain.nodes; p++) {
        uint32_t node = points->order[p];
        used += write_id(&input->ids, node, text + used);
        used += (size_t)snprintf(text + used, LONGEST_ROW - HF_MAX_ESCAPED, "\t%.9g\t%.17g\n",
                                 points->radii[node], points->angles[node]);
        if (used < CHUNK) continue;
        HF_TRY(hf_output_write(output, text, used, error));
        used = 0;
    }
    HF_TRY(hf_output_write(output, text, used, error));
    return hf_output_commit(output, error);
}

hf_status hf_coordinates_write(const hf_input *input, const hf_embedded *points,
                               const hf_likelihood *fit, const char *path, hf_error *error) {
    hf_output output;
    HF_TRY(hf_output_open(&output, path, error));
    char *text = hf_array(CHUNK + LONGEST_ROW, 1);
    /* The caller's locale may write a decimal comma. */
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL);
    hf_status status = text && plain ? HF_OK : HF_FAIL_MEMORY(error);
    if (status == HF_OK) {
        locale_t callers = uselocale(plain);
        status = write_rows(input, points, fit, &output, text, error);
        uselocale(callers);
    }
    if (plain) freelocale(plain);
    free(text);
    hf_output_close(&output);
    return status;
}
