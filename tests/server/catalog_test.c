#include <criterion/criterion.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "catalog/paths.h"
#include "files.h"

TestSuite(catalog, .fini = test_remove_folder);

Test(catalog, a_truncated_mapping_reads_as_zeros) {
    static char ones[1 << 18];
    memset(ones, 1, sizeof ones);
    int cut = open(test_write_file("cut", ones, sizeof ones), O_RDWR);
    int whole = open(test_write_file("whole", ones, sizeof ones), O_RDONLY);
    mapping *maps[] = {mapping_open(cut, sizeof ones), mapping_open(whole, sizeof ones)};
    cr_assert_eq(ftruncate(cut, 0), 0);
    for (int i = 0; i < 2; i++) {
        cr_assert_eq(((const volatile char *)mapping_bytes(maps[i]))[sizeof ones - 1], i);
        cr_assert_eq(mapping_faulted(maps[i]), !i);
        mapping_close(maps[i]);
    }
    close(cut);
    close(whole);
}

Test(catalog, graphs_are_named_after_their_files) {
    char name[GRAPH_NAME_MAX + 1];
    failure error;
    cr_assert(graph_name_of("/a.hfg/web.2024.hfg", name, &error));
    cr_assert_str_eq(name, "web.2024");
    cr_assert(graph_name_of("web", name, &error));
    cr_assert_str_eq(name, "web");
    cr_assert_not(graph_name_of("a/.hfg", name, &error));
    cr_assert_not(graph_name_of("\xFF.hfg", name, &error));
    cr_assert(path_is_graph_file("a.hfg"));
    cr_assert_not(path_is_graph_file(".a.hfg") || path_is_graph_file("a.hfg.tmp"));
}
