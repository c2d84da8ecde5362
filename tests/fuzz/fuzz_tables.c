/* Any file, as a list and as a recording, through to its verdicts. It uses a file in the current folder. */
#include "fuzz.h"

#include "contract/catalog.h"
#include "files/list_file.h"
#include "judge/recorded.h"

#define PATH "fuzz_tables.input"

static void judge_as(struct arena *arena, const struct catalog *catalog, enum op op)
{
    struct error error;
    struct rulebook book;
    rulebook_compile(arena, &(struct rulebook_params){.contract = catalog_find(catalog, "vulkan"), .op = op},
                     &book);
    struct judge judge = {.op = op, .books = &book, .book_count = 1};
    struct measurement *total = judge_measurement(arena, &judge);
    struct lost_digits lost;
    struct recording *recording = recording_open(&(struct recording_params){.op = op, .path = PATH}, &error);
    if (recording && judge_recording(arena, &judge, recording, total, &lost, &error))
        REQUIRE(total->tested && total->verdicts->judged + lost.by_book->rows <= total->tested);
    else
        REQUIRE(error.code == EXIT_USAGE);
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
    uint64_t *values[FORMAT_COUNT];
    size_t counts[FORMAT_COUNT];
    REQUIRE(list_file_load(&arena, PATH, BIT(FORMAT_COUNT) - 1, false, values, counts, &error) ||
            error.code == EXIT_USAGE);
    judge_as(&arena, &catalog, (enum op)(size % OP_COUNT));
    arena_free(&arena);
    return 0;
}
