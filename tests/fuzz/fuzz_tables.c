/* Any file, as a list and as a recording, through to its verdicts. It uses a file in the current folder. */
#include "fuzz.h"

#include "contract/catalog.h"
#include "files/list_file.h"
#include "recorded/recorded.h"

#define PATH "fuzz_tables.input"

static void judge_as(struct arena *arena, const struct catalog *catalog, struct recording_params params)
{
    enum op op = params.op;
    struct error error;
    struct rules rules =
        rules_select(arena, &(struct rules_params){.contract = catalog_find(catalog, "vulkan"), .op = op});
    struct judge judge = {.op = op, .rules = &rules, .verdict_count = 1};
    struct measurement *total = judge_measurement(arena, &judge);
    struct excuses lost = {0};
    struct recording *recording = recording_open(&params, &error);
    if (recording && judge_recording(arena, &judge, recording, total, &lost, &error))
        REQUIRE(total->tested && total->verdicts->judged + lost.by_verdict->rows <= total->tested);
    else
        REQUIRE(error.code == EXIT_USAGE);
    recording_close(recording);
}

static void read_triples(struct recording_params params)
{
    struct error error;
    params.op = OP_DIV;
    struct recording *recording = recording_open(&params, &error);
    struct row_block block = {.count = 1};
    bool ok = recording != NULL;
    while (ok && block.count)
        ok = recording_next(recording, &block, &error);
    REQUIRE(ok ? block.values[ROLE_NUMERATOR] != NULL : error.code == EXIT_USAGE);
    recording_close(recording);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct arena lasting;
    static struct catalog catalog;
    struct arena arena = {0};
    struct error error;
    REQUIRE(catalog.count || catalog_load(&lasting, &catalog, &error));
    FILE *file = fopen(PATH, "wb");
    REQUIRE(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    struct user_lists lists;
    REQUIRE(list_file_load(&arena, PATH, BIT(FORMAT_COUNT) - 1, false, false, &lists, &error) ||
            error.code == EXIT_USAGE);
    static const char *const columns[] = {"2,1", "1,3", "p,q", "interleaved", "3,1,2"};
    static const char *const notations[] = {NULL, NULL, NULL, NULL, "bits", "decimal", "integer-bits"};
    struct recording_params params = {.op = OP_RCP, .path = PATH};
    judge_as(&arena, &catalog, params);
    read_triples(params);
    params.op = (enum op)(size % OP_COUNT);
    params.values = notations[size % COUNT_OF(notations)];
    params.columns = size % 11 < COUNT_OF(columns) ? columns[size % 11] : NULL;
    params.inputs_path = size % 13 ? NULL : PATH;
    judge_as(&arena, &catalog, params);
    arena_free(&arena);
    return 0;
}
