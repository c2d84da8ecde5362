#include "cli/destination.h"

#include "cli/label.h"
#include "result/merge.h"
#include "result/result_json.h"

static bool merge(const struct arguments *arguments, enum exit_code *code, struct error *error)
{
    struct arena *arena = arguments->arena;
    const char *path = arguments_get(arguments, "json");
    if (!arguments->operand_count || !path)
        return FAIL_USAGE(error, "merge needs the shards' results and --json, such as: rcpcheck merge 1.json "
                                 "2.json --json all.json");
    struct merge_part *parts = arena_alloc(arena, arguments->operand_count, sizeof *parts);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        parts[i].label = arguments->operands[i];
        if (!result_load(arena, parts[i].label, &parts[i].result, error))
            return false;
    }
    struct destination destination;
    struct result merged;
    if (!destination_open(arena, path, &destination, error) ||
        !merge_results(arena, parts, arguments->operand_count, &merged, error) ||
        !label_read(arguments, &merged.label, error))
        return false;
    bool labelled = false;
    for (size_t i = 0; i < arguments->operand_count; i++)
        labelled |= parts[i].result.label != NULL;
    if (labelled && !merged.label)
        cli_warn("the shards' labels differ, so the merged result has none; --label gives it one");
    bool saved = destination_save(&destination, &merged, error);
    struct page page = cli_page(arena, destination_report_stream(&destination));
    terminal_report(&page, &merged,
                    &(struct terminal_params){.verbose = arguments_get(arguments, "verbose") != NULL});
    *code = result_exit_code(&merged);
    return destination_show(&destination, &merged, &page, error) && saved;
}

static const struct option options[] = {
    {"json", "FILE", "where the merged result goes; '-' is standard output"},
    OPTION_LABEL,
    {"verbose", NULL, "show every case, contract and behaviour"},
    {0},
};

const struct command command_merge = {
    .name = "merge",
    .operands = "RESULT...",
    .summary = "Join the shards of one run into one result",
    .options = {options},
    .examples = "  rcpcheck merge shard-1.json shard-2.json --json all.json\n",
    .run = merge,
};
