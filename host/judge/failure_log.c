#include "judge/failure_log.h"

struct failure_tally {
    struct rules_params params;
    size_t rows;
};

static size_t *rows_of(const struct judge *judge, size_t index)
{
    struct failure_log *log = judge->log;
    const struct rules_params *params = &judge->rules[index].params;
    FOR_EACH (struct failure_tally, tally, log->tallies, log->tally_count)
        if (tally->params.contract == params->contract && tally->params.op == params->op &&
            text_equal(tally->params.reading, params->reading))
            return &tally->rows;
    struct failure_tally *added = ARENA_APPEND(log->arena, log->tallies, log->tally_count);
    *added = (struct failure_tally){*params, 0};
    return &added->rows;
}

bool failure_log_has_room(const struct judge *judge, size_t index)
{
    return judge->log && *rows_of(judge, index) < FAILURE_ROWS_LIMIT;
}

void failure_log_add(const struct judge *judge, size_t index, struct failure_row row)
{
    struct failure_log *log = judge->log;
    if (!log || ++*rows_of(judge, index) > FAILURE_ROWS_LIMIT)
        return;
    row.item = log->item;
    row.verdict = (uint16_t)index;
    log->waiting[log->waiting_count++] = row;
    if (log->waiting_count == COUNT_OF(log->waiting))
        failure_log_flush(log);
}

void failure_log_flush(struct failure_log *log)
{
    if (log->waiting_count)
        log->take(log->context, log->waiting, log->waiting_count);
    log->waiting_count = 0;
}

void failure_log_restart(struct failure_log *log)
{
    FOR_EACH (struct failure_tally, tally, log->tallies, log->tally_count)
        tally->rows = 0;
    log->waiting_count = 0;
    log->take(log->context, NULL, 0);
}
