/* Judges a whole recording. */
#pragma once

#include "files/recording.h"
#include "judge/judge.h"

/* The rows that one book left unjudged, since lost digits could explain their failure. */
struct excused {
    uint64_t rows;
    size_t first_line;
};

struct lost_digits {
    struct excused *by_book;
    bool in_column[ROLE_COUNT];
};

/* Fills in and concludes `total`, which has a verdict for each book. A row that any book excuses counts as
 * tested, and stays out of the error figures. */
bool judge_recording(struct arena *arena, const struct judge *judge, struct recording *recording,
                     struct measurement *total, struct lost_digits *lost, struct error *error);
