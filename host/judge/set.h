/* Arithmetic on sets of a block's pairs. */
#pragma once

#include "numeric/screen.h"
#include "os/cpu.h"

#include <string.h>

static inline void set_add(struct screen_set *set, const struct screen_set *other)
{
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        set->words[i] |= other->words[i];
}

static inline void set_keep(struct screen_set *set, const struct screen_set *other)
{
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        set->words[i] &= other->words[i];
}

static inline void set_remove(struct screen_set *set, const struct screen_set *other)
{
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        set->words[i] &= ~other->words[i];
}

static inline void set_flip(struct screen_set *set, size_t index)
{
    set->words[index / SCREEN_STEP] ^= (uint64_t)1 << index % SCREEN_STEP;
}

static inline bool set_is_empty(const struct screen_set *set)
{
    uint64_t any = 0;
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        any |= set->words[i];
    return !any;
}

static inline bool set_equal(const struct screen_set *a, const struct screen_set *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

/* The pairs that come just after a member. */
static inline struct screen_set set_followers(const struct screen_set *set)
{
    struct screen_set followers = {{set->words[0] << 1}};
    for (size_t i = 1; i < SCREEN_WORDS; i++)
        followers.words[i] = set->words[i] << 1 | set->words[i - 1] >> (SCREEN_STEP - 1);
    return followers;
}

/* The first member from `index` on, or SCREEN_BLOCK. */
static inline size_t set_next(const struct screen_set *set, size_t index)
{
    for (; index < SCREEN_BLOCK; index += SCREEN_STEP - index % SCREEN_STEP) {
        uint64_t rest = set->words[index / SCREEN_STEP] >> index % SCREEN_STEP;
        if (rest)
            return index + os_trailing_zeros(rest);
    }
    return SCREEN_BLOCK;
}

/* The index after the last member of a set that is not empty. */
static inline size_t set_end(const struct screen_set *set)
{
    size_t word = SCREEN_WORDS - 1;
    while (word && !set->words[word])
        word--;
    size_t bits = SCREEN_STEP;
    while (bits > 1 && !(set->words[word] >> (bits - 1)))
        bits--;
    return word * SCREEN_STEP + bits;
}

#define SET_FOR_EACH(index, set)                                                                             \
    for (size_t index = set_next(set, 0); (index) < SCREEN_BLOCK; (index) = set_next(set, (index) + 1))
