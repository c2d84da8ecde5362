/* Every failure that a judge finds, for --failures. A verdict itself keeps only a sample. */
#pragma once

#include "judge/judge.h"

enum {
    FAILURE_ROWS_LIMIT = 1000000,
};

struct failure_row {
    struct pair pair;
    uint64_t position;
    uint64_t must_equal;
    uint32_t item;      /* the index of its case */
    uint16_t verdict;   /* and among that one's verdicts */
    uint16_t form_rule; /* of an instruction, from 1; or 0 for the contract's rule */
};

/* In place of rows, which is far faster: for each pair of a span, the verdicts that it fails, as bits. */
struct failure_marks {
    uint64_t *items;
    uint64_t begin;  /* the position of the first */
    uint64_t wanted; /* the verdicts to mark */
    bool any;
};

/* Set the first two, or else `marks`, and leave the rest zero. */
struct failure_log {
    void (*take)(void *context, const struct failure_row *rows, size_t count); /* NULL rows: forget all */
    void *context;
    struct failure_marks marks;
    uint32_t item;
    struct failure_tally *tallies;
    size_t tally_count;
    struct failure_row waiting[512];
    size_t waiting_count;
};

/* Has it keep a contract's failures in one op. Which reading a report shows is only known at the end, so each
 * has the whole limit to itself. */
void failure_log_want(struct arena *arena, struct failure_log *log, const struct contract *contract,
                      enum op op);
/* For the verdict at `index`. A judge with no log has no room, and a row for which there is none is dropped.
 */
bool failure_log_has_room(const struct judge *judge, size_t index);
void failure_log_add(const struct judge *judge, size_t index, struct failure_row row);
void failure_log_flush(struct failure_log *log);
void failure_log_restart(struct failure_log *log);
