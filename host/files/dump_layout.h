/* Which fields of a dump's record are the operands and the output. */
#pragma once

#include "files/dump_record.h"

/* What showed it. */
enum evidence {
    EVIDENCE_NONE,
    EVIDENCE_ORDER,
    EVIDENCE_NUMBERS, /* of --columns */
    EVIDENCE_COLON,
    EVIDENCE_SYNTAX, /* a function, an arrow or an equals sign */
    EVIDENCE_LABELS,
};

struct dump_layout {
    enum evidence evidence; /* EVIDENCE_NONE where the roles can't be told */
    size_t places[ROLE_COUNT];
    uint64_t shape; /* a digest of all that the rows of one dump share */
    bool has_claim; /* some value is plainly an operand or the output */
};

/* The matches of the latest label in each field, since rows repeat them. Zero is empty. */
struct label_cache {
    struct label labels[RECORD_MAX_FIELDS];
    enum name_match matches[RECORD_MAX_FIELDS][ROLE_COUNT];
};

/* A field that is chosen need not be a value. */
struct dump_layout dump_layout_find(const struct record *record, const struct wanted_columns *wanted,
                                    struct label_cache *cache);
