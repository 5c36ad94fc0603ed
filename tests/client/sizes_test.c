/* A released struct keeps its size, in both libraries. */
#include <criterion/criterion.h>

#include "hyperfast-client.h"
#include "hyperfast.h"

#define SIZE(type, bytes)                                                                          \
    { #type, sizeof(type), bytes }

static const struct {
    const char *type;
    size_t now, released;
} sizes[] = {
    SIZE(hf_arc, 8),
    SIZE(hf_arc_choice, 4),
    SIZE(hf_budget, 72),
    SIZE(hf_cache_usage, 64),
    SIZE(hf_client_arcs, 4),
    SIZE(hf_client_batch, 16),
    SIZE(hf_client_budget, 16),
    SIZE(hf_client_catalog, 32),
    SIZE(hf_client_code, 4),
    SIZE(hf_client_conditions, 64),
    SIZE(hf_client_direction, 4),
    SIZE(hf_client_error, 1024),
    SIZE(hf_client_graph, 176),
    SIZE(hf_client_ids, 24),
    SIZE(hf_client_level, 56),
    SIZE(hf_client_list, 64),
    SIZE(hf_client_neighborhood, 96),
    SIZE(hf_client_neighborhood_options, 104),
    SIZE(hf_client_page, 40),
    SIZE(hf_client_paging, 48),
    SIZE(hf_client_path, 40),
    SIZE(hf_client_path_options, 56),
    SIZE(hf_client_refusal, 16),
    SIZE(hf_compare_options, 120),
    SIZE(hf_compress_options, 160),
    SIZE(hf_cut, 4),
    SIZE(hf_embed_options, 120),
    SIZE(hf_error, 1024),
    SIZE(hf_export_options, 104),
    SIZE(hf_generate_options, 144),
    SIZE(hf_info, 168),
    SIZE(hf_level, 16),
    SIZE(hf_likelihood, 32),
    SIZE(hf_list, 16),
    SIZE(hf_measurement, 40),
    SIZE(hf_neighborhood, 56),
    SIZE(hf_neighborhood_options, 88),
    SIZE(hf_observer, 24),
    SIZE(hf_page, 24),
    SIZE(hf_path, 24),
    SIZE(hf_path_options, 40),
    SIZE(hf_read_options, 144),
    SIZE(hf_sizes, 96),
    SIZE(hf_spent, 24),
    SIZE(hf_status, 4),
    SIZE(hf_text, 16),
    SIZE(hf_workspace, 16),
};

Test(structs, keep_their_released_sizes) {
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
        cr_expect_eq(sizes[i].now, sizes[i].released, "%s has %zu bytes", sizes[i].type,
                     sizes[i].now);
}
