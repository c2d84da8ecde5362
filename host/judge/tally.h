/* The pairs of one zone that got the same verdicts, and all of them that can end up in a measurement. */
#pragma once

#include "judge/ranking.h"
#include "judge/zones.h"

struct placed_pair {
    struct pair pair;
    uint64_t position;
};

/* What the tallies of a span share, for each verdict. */
struct standing {
    struct bound_error worst;   /* its pair, unit and share alone */
    uint64_t position;          /* of that */
    struct filter_set failures; /* in this block */
    bool has_failures;
};

struct tally {
    const struct zone *zone;
    struct tally *next; /* of the same zone */
    uint64_t count;
    uint8_t *statuses; /* of enum status, for each verdict */
    size_t *failing;   /* the verdicts that fail */
    size_t failing_count;

    /* Where any does: */
    struct extent extent;
    struct placed_pair first[FAILURES_FIRST_KEPT];
    /* Bits for the columns that order them, and the worst by each. With none, all are as severe as the first.
     */
    unsigned severities;
    struct placed_pair worst[COLUMN_COUNT];

    unsigned ranked; /* bits for the columns whose errors matter */
    struct bar bars[COLUMN_COUNT];
    uint64_t champions_seen[COLUMN_COUNT]; /* when each was last raised */
};

/* What a tally needs to take pairs in. */
struct tallying {
    const struct judge *judge;
    struct block *block;
    struct standing *standings;
    uint64_t champions; /* offered to them so far */
};

/* Some of a block's pairs, and a range of one sign that holds their inputs. */
struct members {
    const struct filter_set *set;
    size_t count;
    struct filter_range inputs;
};

struct tally *tally_create(struct arena *arena, const struct judge *judge, const struct zone *zone,
                           const uint8_t *statuses);
/* A tally takes its pairs in the order of their positions. */
void tally_add_pair(struct tally *tally, struct tallying *tallying, size_t index);
void tally_add_set(struct tally *tally, struct tallying *tallying, const struct members *members);
/* Makes this the verdict's worst error, if it is. */
void standing_offer(struct standing *standing, enum op op, const struct bound_error *error,
                    uint64_t position);
