#include <criterion/criterion.h>
#include <math.h>

#include "common/random.h"
#include "hyperfast/v1/graph.pb-c.h"
#include "kinds.pb-c.h"
#include "message/decode.h"
#include "message/encode.h"
#include "message/number.h"
#include "message/url.h"

#define TYPE (&hyperfast__v1__neighborhood_request__descriptor)

typedef Hyperfast__V1__NeighborhoodRequest request;

static arena memory;
static buffer out;
static failure error;

static void start(void) {
    decode_json_prepare();
    arena_reset(&memory, 1 << 20);
}

static void finish(void) {
    arena_free(&memory);
    buffer_clear(&out, 0);
}

TestSuite(message, .init = start, .fini = finish);

static void check_example(const ProtobufCMessage *message) {
    cr_assert_not_null(message, "%s", error.message);
    const request *read = (const request *)message;
    cr_assert_eq(read->n_nodes, 3);
    cr_assert_str_eq(read->nodes[0], "a b&");
    cr_assert_str_eq(read->nodes[2], "\xC3\xA9");
    cr_assert(read->optional_depth_case && read->depth == 0 && read->counts_only && !read->arcs);
    cr_assert(read->direction == HYPERFAST__V1__DIRECTION__DIRECTION_BOTH);
    cr_assert(read->n_samples == 2 && read->samples[1] == 1000 && read->seed == UINT64_MAX);
}

static void check_refused(const ProtobufCMessage *message, const char *naming) {
    cr_assert_null(message, "%s", naming);
    cr_assert_eq(error.code, CODE_INVALID_ARGUMENT);
    cr_assert_not_null(strstr(error.message, naming), "%s", error.message);
}

Test(message, every_form_gives_the_same_request) {
    const char *json = "{\"nodes\": [\"a b&\", \"\", \"\\u00e9\"], \"depth\": 0, \"arcs\": null,"
                       "\"counts_only\": true, \"direction\": 2, \"samples\": [\"5\", 1e3],"
                       "\"seed\": \"18446744073709551615\", \"newer\": {}}";
    const char *query = "node=a+b%26&node&&node=%c3%A9&depth=0&countsOnly=true&direction=both"
                        "&sample=5&sample=1000&seed=18446744073709551615&";
    check_example(decode_json(TYPE, json, strlen(json), &memory, &error));
    const ProtobufCMessage *read = decode_query(TYPE, query, &memory, &error);
    check_example(read);
    encode_proto(read, &out);
    check_example(decode_proto(TYPE, out.bytes, out.size, &memory, &error));
    buffer_clear(&out, 0);
    cr_assert(encode_json(read, &out, &error));
    check_example(decode_json(TYPE, out.bytes, out.size, &memory, &error));
}

/* Other numbers, and text that looks like them, come first. */
static const request *read_seed(const char *number) {
    buffer_clear(&out, 0);
    buffer_format(&out, "{\"x-1\": [2, {\"\\\"3\\\\\": -4e+5}, true], \"depth\": 6, \"seed\": %s}",
                  number);
    return (request *)decode_json(TYPE, out.bytes, out.size, &memory, &error);
}

Test(message, json_numbers_are_exact_or_refused) {
    const struct {
        const char *text;
        uint64_t value;
    } exact[] = {{"9223372036854775808", UINT64_C(1) << 63},
                 {"18446744073709551615", UINT64_MAX},
                 {"1.8446744073709551615E+19", UINT64_MAX},
                 {"9007199254740993.0", 9007199254740993},
                 {"\"9007199254740993.0\"", 9007199254740993},
                 {"1e18", 1000000000000000000},
                 {"\"1e3\"", 1000},
                 {"\"007\"", 7},
                 {"1200e-2", 12},
                 {"0.000000000000000000000012e24", 12},
                 {"-0.0", 0},
                 {"\"0e99999999999999999999\"", 0}};
    for (size_t i = 0; i < sizeof exact / sizeof *exact; i++) {
        const request *read = read_seed(exact[i].text);
        cr_assert(read && read->seed == exact[i].value && read->depth == 6, "%s", exact[i].text);
    }
    const char *refused[] = {"18446744073709551616",
                             "2e19",
                             "9007199254740993.5",
                             "1e-400",
                             "-1",
                             "1.00000000000000000001",
                             "\"\"",
                             "\" 1\"",
                             "\"1e\"",
                             "\"1.\"",
                             "\"0x10\"",
                             "\"NaN\"",
                             "\"1e99999999999999999999\""};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        check_refused((const ProtobufCMessage *)read_seed(refused[i]), "seed");
}

Test(message, bad_queries_name_the_parameter) {
    const char *cases[][2] = {
        {"nodes=1", "takes node, depth"},
        {"graph=g", "\"graph\""},
        {"integer_node=1", "unknown"},
        {"depth=4294967296", "depth"},
        {"depth=", "depth"},
        {"arcs=yes", "arcs"},
        {"direction=up", "out, in, both"},
        {"node=%", "%25"},
        {"node=%ff", "UTF-8"},
        {"node%00x=1", "NUL"},
        {"seed=1&seed=1", "once"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        check_refused(decode_query(TYPE, cases[i][0], &memory, &error), cases[i][1]);
}

Test(message, bad_json_names_the_field) {
    const char *cases[][2] = {
        {"[]", "object"},
        {"{\"nodes\": \"a\"}", "list"},
        {"{\"nodes\": [1]}", "quotes"},
        {"{\"depth\": 1.5}", "depth"},
        {"{\"depth\": -1}", "depth"},
        {"{\"arcs\": 1}", "arcs"},
        {"{\"direction\": 3}", "direction"},
        {"{\"graph\": \"a\\u0000\"}", "JSON"},
        {"{\"seed\": 1, \"seed\": 2}", "duplicate"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        check_refused(decode_json(TYPE, cases[i][0], strlen(cases[i][0]), &memory, &error),
                      cases[i][1]);
}

Test(message, protobuf_strings_and_enums_are_checked) {
    check_refused(decode_proto(TYPE, "\x12\x02z\0", 4, &memory, &error), "NUL");
    check_refused(decode_proto(TYPE, "\x0A\x01\xFF", 3, &memory, &error), "UTF-8");
    check_refused(decode_proto(TYPE, "\x28\x07", 2, &memory, &error), "direction");
    check_refused(decode_proto(TYPE, "\x0A\x05z", 3, &memory, &error), "NeighborhoodRequest");
    cr_assert_not_null(decode_proto(TYPE, "\xF8\x07\x01", 3, &memory, &error), "an unknown field");
}

Test(message, integer_ids_are_strings_in_json) {
    Hyperfast__V1__NodeList list = HYPERFAST__V1__NODE_LIST__INIT;
    list.node = "7";
    list.degree = list.n_integer_nodes = 2;
    list.integer_nodes = (uint64_t[]){0, UINT64_MAX};
    cr_assert(encode_json(&list.base, &out, &error));
    buffer_add_byte(&out, '\0');
    cr_assert_str_eq(out.bytes, "{\"node\":\"7\",\"degree\":2,\"nodes\":[\"0\","
                                "\"18446744073709551615\"],\"nextPageToken\":\"\"}");
}

Test(message, json_has_a_form_for_every_type_or_fails) {
    Kinds all = KINDS__INIT;
    all.n_a = all.n_b = all.n_c = all.n_d = all.n_e = all.n_f = all.n_g = all.n_h = 2;
    all.n_i = all.n_j = all.n_k = all.n_l = 2;
    all.a = all.b = all.c = (int32_t[]){INT32_MIN, 1};
    all.d = (uint32_t[]){UINT32_MAX, 1};
    all.e = all.f = all.g = (int64_t[]){INT64_MIN, -1};
    all.h = (uint64_t[]){(UINT64_C(1) << 53) + 1, 1};
    all.i = (float[]){0.5f, -INFINITY};
    all.j = (double[]){INFINITY, NAN};
    all.k = (Shade[]){SHADE__SHADE_LIGHT, 7};
    all.l = (ProtobufCBinaryData[]){{0}, {4, (uint8_t *)"\xFB\xFF\0a"}};
    all.choice_case = KINDS__CHOICE_N;
    all.n = 5;
    cr_assert(encode_json(&all.base, &out, &error));
    buffer_add_byte(&out, '\0');
    cr_assert_str_eq(out.bytes,
                     "{\"a\":[-2147483648,1],\"b\":[-2147483648,1],\"c\":[-2147483648,1],"
                     "\"d\":[4294967295,1],\"e\":[\"-9223372036854775808\",-1],"
                     "\"f\":[\"-9223372036854775808\",-1],\"g\":[\"-9223372036854775808\",-1],"
                     "\"h\":[\"9007199254740993\",1],\"i\":[0.5,\"-Infinity\"],"
                     "\"j\":[\"Infinity\",\"NaN\"],\"k\":[\"SHADE_LIGHT\",7],"
                     "\"l\":[\"\",\"+/8AYQ==\"],\"n\":5}");
    Mapped mapped = MAPPED__INIT;
    cr_assert_not(encode_json(&mapped.base, &out, &error));
    cr_assert(error.code == CODE_INTERNAL && strstr(error.message, "pairs"));
}

static const char *real_text(double number, buffer *text) {
    buffer_clear(text, 64);
    number_add_real(text, number);
    buffer_add_byte(text, '\0');
    return text->bytes;
}

Test(message, doubles_are_short_and_read_back_exactly) {
    static const char *const texts[] = {"0",
                                        "-0.0",
                                        "5",
                                        "-2.5",
                                        "0.1",
                                        "0.0001",
                                        "0.00123",
                                        "1e-05",
                                        "1200",
                                        "1e+15",
                                        "1.5e+300",
                                        "0.30000000000000004",
                                        "123456.789012345",
                                        "0.3333333333333333"};
    buffer text = {0};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        cr_assert_str_eq(real_text(strtod(texts[i], NULL), &text), texts[i]);
    uint64_t seed = 1;
    for (int i = 0; i < 50000; i++) {
        uint64_t bits = hf_random(&seed);
        double number = (double)(bits >> hf_random_below(&seed, 64)) / pow(10, i % 23);
        if (i % 3 == 0) memcpy(&number, &bits, sizeof number);
        if (isfinite(number))
            cr_assert(strtod(real_text(number, &text), NULL) == number, "%a", number);
    }
    buffer_clear(&text, 0);
}

static void *random_message(const ProtobufCMessageDescriptor *type, uint64_t *seed);

/* Lengths fall on both sides of those that take one byte and two. */
static void fill_item(const field *member, void *item, uint64_t *seed) {
    uint64_t number = hf_random_below(seed, 4) ? hf_random(seed) >> hf_random_below(seed, 64) : 0;
    size_t length = number % 199 == 1 ? 16370 + number % 20 : number % 140;
    if (member->type == PROTOBUF_C_TYPE_MESSAGE) {
        *(void **)item = random_message(member->descriptor, seed);
    } else if (member->type == PROTOBUF_C_TYPE_STRING || member->type == PROTOBUF_C_TYPE_BYTES) {
        char *text = memset(arena_allocate(&memory, length + 1, 1), 'a', length);
        text[length] = '\0';
        if (member->type == PROTOBUF_C_TYPE_STRING)
            *(char **)item = text;
        else
            *(ProtobufCBinaryData *)item = (ProtobufCBinaryData){length, (uint8_t *)text};
    } else {
        memcpy(item, &(uint64_t){number % 5 ? number : -number}, field_item_size(member));
    }
}

static void *random_message(const ProtobufCMessageDescriptor *type, uint64_t *seed) {
    char *message = message_new(type, &memory);
    for (const field *member = type->fields; member < type->fields + type->n_fields; member++) {
        char *item = message + member->offset, *quantifier = message + member->quantifier_offset;
        size_t count = 1, size = field_item_size(member);
        if (!hf_random_below(seed, 4)) continue;
        if (member->flags & PROTOBUF_C_FIELD_FLAG_ONEOF) *(uint32_t *)quantifier = member->id;
        if (field_is_repeated(member)) {
            bool of_numbers = member->flags & PROTOBUF_C_FIELD_FLAG_PACKED;
            count = *(size_t *)quantifier = hf_random_below(seed, of_numbers ? 100 : 5);
            item = *(char **)item = arena_allocate(&memory, count, size);
        }
        for (size_t i = 0; i < count; i++) fill_item(member, item + i * size, seed);
    }
    return message;
}

static void check_proto(const ProtobufCMessage *message) {
    size_t size = protobuf_c_message_get_packed_size(message);
    uint8_t *expected = arena_allocate(&memory, size, 1);
    protobuf_c_message_pack(message, expected);
    for (size_t limit = size ? size : 1; limit <= size + 1; limit++) {
        buffer_clear(&out, 0);
        out.limit = limit;
        encode_proto(message, &out);
        cr_assert_eq(out.failed, size >= limit, "%s", message->descriptor->name);
    }
    cr_assert(out.size == size && (!size || !memcmp(out.bytes, expected, size)), "%s",
              message->descriptor->name);
}

Test(message, protobuf_is_what_the_library_writes_and_just_fits_its_limit) {
    const ProtobufCServiceDescriptor *service = &hyperfast__v1__graph_service__descriptor;
    for (uint64_t seed = 0, round = 0; round < 60; round++) {
        arena_reset(&memory, SIZE_MAX);
        check_proto(random_message(&kinds__descriptor, &seed));
        check_proto(random_message(&mapped__descriptor, &seed));
        for (unsigned i = 0; i < service->n_methods; i++) {
            check_proto(random_message(service->methods[i].input, &seed));
            check_proto(random_message(service->methods[i].output, &seed));
        }
    }
}

Test(message, base64_with_or_without_padding) {
    const char *forms[] = {"-_8AYQ", "-_8AYQ==", "-_8AY", "+/8AYQ"};
    for (size_t i = 0; i < 4; i++) {
        size_t size = strlen(forms[i]);
        char *text = arena_copy(&memory, forms[i], size);
        cr_assert_eq(url_decode_base64(text, &size, &error), i < 2);
        cr_assert(i >= 2 || (size == 4 && memcmp(text, "\xFB\xFF\0a", 4) == 0));
    }
}
