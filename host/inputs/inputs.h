/* An input set: a fixed sequence of values, any part of which can be made on demand. */
#pragma once

#include "numeric/format.h"
#include "os/error.h"
#include "os/memory.h"

enum stretch_kind {
    STRETCH_LIST,
    STRETCH_RANGE,      /* consecutive bits from `first` */
    STRETCH_RANDOM,     /* uniform over the bits */
    STRETCH_STRATIFIED, /* doubles: the position is the high word, and the low word is random */
};

struct stretch {
    enum stretch_kind kind;
    uint64_t count;
    uint64_t first;
    const uint64_t *values;
};

/* Hours of work: anything larger, such as all doubles in 1..2, is a mistake. */
#define INPUTS_MAX_COUNT ((uint64_t)1 << 40)

struct inputs {
    const struct format *format;
    uint64_t seed;
    uint64_t count;
    struct stretch stretches[5];
    size_t stretch_count;

    /* Of a quotient, whose divisors the values are: */
    enum numerators {
        NUMERATORS_NONE,
        NUMERATORS_FIXED,
        NUMERATORS_LISTED, /* one for each value */
        NUMERATORS_RANDOM, /* each serves many values in a row, so that the filters apply */
    } numerators;
    uint64_t numerator;
    const uint64_t *numerator_list;
};

/* Borrows `values`. */
struct inputs inputs_from_list(const struct format *format, const uint64_t *values, size_t count);
void inputs_add(struct inputs *inputs, struct stretch stretch);
/* Reads FIRST..LAST from a text that has the two dots. */
bool inputs_parse_range(struct arena *arena, const struct format *format, const char *text,
                        struct stretch *range, struct error *error);

/* Writes the values at positions [begin, begin + count) as an array of the format's own width. */
void inputs_fill(const struct inputs *inputs, uint64_t begin, size_t count, void *values);
uint64_t inputs_value(const struct inputs *inputs, uint64_t position);
/* The same for numerators, which are 0 where there are none. */
void inputs_fill_numerators(const struct inputs *inputs, uint64_t begin, size_t count, void *values);
uint64_t inputs_numerator(const struct inputs *inputs, uint64_t position);
/* Whether those values, of which there is at least one, are known to be consecutive bits from `*first`. */
bool inputs_are_consecutive(const struct inputs *inputs, uint64_t begin, size_t count, uint64_t *first);
/* All of a small set, each value in a uint64_t. */
uint64_t *inputs_widened(struct arena *arena, const struct inputs *inputs);

/* The `index`th number of the stream for `seed`. Released results depend on it, so it can't change. */
static inline uint64_t inputs_random(uint64_t seed, uint64_t index)
{
    uint64_t mixed = (index + 1) * 0x9e3779b97f4a7c15U + seed * 0xd6e8feb86659fd93U;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93U;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93U;
    return mixed ^ mixed >> 32;
}
