/* The dynamic program behind the paper's steps 1 and 3: merging small buckets into a few. */
#ifndef HF_MODEL_PAPER_PARTITION_H
#define HF_MODEL_PAPER_PARTITION_H

#include <stdint.h>

enum { HF_PARTITION_ITEMS = 136, HF_PARTITION_PARTS = 64 };

/* The bits it takes to make one part of items [start, end). */
typedef double (*hf_part_cost)(const void *context, unsigned start, unsigned end);

/* Cuts `items`, at least one, into at most `most` runs of the least total cost. Returns how many
 * there are, with the end of each in `ends`. */
unsigned hf_partition(unsigned items, unsigned most, hf_part_cost cost, const void *context,
                      unsigned ends[HF_PARTITION_PARTS]);

/* The bits that say which `hits` of `trials` independent events happened. */
double hf_entropy_bits(double hits, double trials);

#endif
