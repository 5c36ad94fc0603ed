#include <criterion/criterion.h>

#include "common/bits.h"
#include "common/random.h"

Test(bits, select_finds_each_one_and_then_none) {
    uint64_t seed = 1;
    for (int round = 0; round < 300; round++) {
        uint64_t words[4];
        for (int i = 0; i < 4; i++) {
            words[i] = round ? hf_random(&seed) : UINT64_MAX;
            for (int thin = 0; thin < round % 7; thin++) words[i] &= hf_random(&seed);
        }
        unsigned rank = 0;
        for (unsigned bit = 0; bit < 256; bit++)
            if (words[bit / 64] >> bit % 64 & 1)
                cr_assert_eq(hf_select_in_words(words, rank++), bit);
        cr_assert_eq(rank, hf_popcount(words[0]) + hf_popcount(words[1]) + hf_popcount(words[2]) +
                               hf_popcount(words[3]));
        for (unsigned beyond = rank; beyond < 1000; beyond += 13)
            cr_assert_geq(hf_select_in_words(words, beyond), 256);
    }
}
