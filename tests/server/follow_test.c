/* Only addresses are judged here. Nothing is dialled. */
#include <criterion/criterion.h>
#include <netinet/in.h>
#include <stdlib.h>

#include "follow/store.h"

static store store_at(const char *url, const settings *config) {
    store place;
    failure error;
    cr_assert(store_init(&place, url, config, &error), "%s", error.message);
    return place;
}

Test(follow, credentials_belong_to_one_origin) {
    store place = store_at("http://user:word@Store.test/a/g.hfg?key=1#part", &(settings){0});
    cr_assert_str_eq(place.shown, "http://Store.test/a/g.hfg");
    const char *urls[] = {"http://store.test:80/other", "https://store.test/",
                          "http://store.test:81/", "http://store.test@other.test/"};
    for (size_t i = 0; i < sizeof urls / sizeof *urls; i++) {
        hop verdict;
        cr_assert(store_judge(&place, urls[i], &verdict, &(trouble){0}));
        cr_assert_eq(verdict.is_own, i == 0, "%s", urls[i]);
    }
    store_free(&place);
}

Test(follow, link_local_addresses_are_refused) {
    store place = store_at("http://store.test/g.hfg", &(settings){0});
    const char *urls[] = {"http://169.254.7.7/", "http://0xa9fe0707/", "http://[fe80::7]/",
                          "http://[::ffff:169.254.7.7]/", "ftp://store.test/"};
    for (size_t i = 0; i < sizeof urls / sizeof *urls; i++)
        cr_assert_not(store_judge(&place, urls[i], &(hop){0}, &(trouble){0}), "%s", urls[i]);
    store_free(&place);
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(0xa9fe0707)}};
    cr_assert(address_is_metadata((struct sockaddr *)&address));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    cr_assert_not(address_is_metadata((struct sockaddr *)&address));
}

Test(follow, buckets_have_amazons_hosts) {
    unsetenv("AWS_ENDPOINT_URL");
    unsetenv("AWS_ENDPOINT_URL_S3");
    settings config = {.follow_s3_region = "eu-west-1"};
    store plain = store_at("s3://maps/a/../b c", &config), dotted = store_at("s3://a.b/g", &config);
    cr_assert_str_eq(plain.url, "https://maps.s3.eu-west-1.amazonaws.com/a/../b%20c");
    cr_assert_str_eq(dotted.url, "https://s3.eu-west-1.amazonaws.com/a.b/g");
    store_free(&plain);
    store_free(&dotted);
}
