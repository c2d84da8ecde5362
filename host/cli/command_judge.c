#include "cli/command.h"

#include "numeric/value_parse.h"
#include "os/file.h"
#include "report/terminal.h"
#include "result/result_json.h"

#include <string.h>

struct pairs {
    uint64_t *inputs, *outputs; /* arrays of the op's own width, with room for 64 bits each */
    size_t count;
};

static bool read_pairs(struct arena *arena, const char *path, const struct format *format,
                       struct pairs *pairs, struct error *error)
{
    struct text text = {0};
    bool ok = os_file_read(path, 256 << 20, &text, error);
    const char **lines = text_split(arena, text_finish(&text, arena), '\n');
    for (size_t i = 0; ok && lines[i]; i++) {
        const char **cells = text_split(arena, arena_copy(arena, lines[i], strcspn(lines[i], "#\r")), ',');
        if ((!*cells[0] && !cells[1]) || (!pairs->count && text_equal(cells[0], "input")))
            continue;
        struct pair pair = {0};
        ok = (cells[1] && !cells[2]) || FAIL_USAGE(error, "a row must be: input,output");
        ok = ok && value_parse(format, cells[0], &pair.input, error) &&
             value_parse(format, cells[1], &pair.output, error);
        if (!ok)
            return FAIL_IN(error, "%s:%zu", path, i + 1);
        pairs->inputs = arena_grow(arena, pairs->inputs, pairs->count, sizeof(uint64_t));
        pairs->outputs = arena_grow(arena, pairs->outputs, pairs->count, sizeof(uint64_t));
        values_set(format, pairs->inputs, pairs->count, pair.input);
        values_set(format, pairs->outputs, pairs->count++, pair.output);
    }
    return ok && (pairs->count || FAIL_USAGE(error, "%s holds no pairs", path));
}

static bool judge_file(const struct arguments *arguments, enum exit_code *code, struct error *error)
{
    struct arena *arena = arguments->arena;
    const char *op_name = arguments_get(arguments, "op");
    const char *path = arguments_get(arguments, "json");
    if (!op_name || arguments->operand_count != 1)
        return FAIL_USAGE(error, "judge needs --op and one file, such as: rcpcheck judge --op rcp pairs.csv");
    unsigned op = 0;
    struct catalog catalog;
    struct choices choices;
    struct pairs pairs = {0};
    if (!names_parse(op_names, "op", op_name, &op, error) || !catalog_load(arena, &catalog, error) ||
        !catalog_choose(arena, &catalog, arguments_get(arguments, "contract"), &choices, error) ||
        (path && !os_file_check_writable(path, error)) ||
        !read_pairs(arena, arguments->operands[0], op_format(op), &pairs, error))
        return false;

    struct result result;
    result_start(arena, &choices, &result);
    result.complete = true;
    result.device = (struct device){.name = "recorded outputs", .type = DEVICE_RECORDED};
    result.options.ops = BIT(op);
    result.options.inputs = "recorded";
    struct case_result *item = ARENA_APPEND(arena, result.cases, result.case_count);
    *item = (struct case_result){.name = arena_printf(arena, "%s.recorded", op_name),
                                 .spec = spec_plain(op, STAGE_COMPUTE),
                                 .primary = true,
                                 .inputs = result.options.inputs,
                                 .state = CASE_DONE};
    for (size_t i = 0; i < result.contract_count; i++)
        if (result.contracts[i].contract->ops & BIT(op))
            case_add_verdicts(arena, item, &result.contracts[i]);
    struct judge judge = case_judge(arena, &result, item);
    judge_span(arena, &judge, &(struct span){0, pairs.count, pairs.inputs, pairs.outputs},
               &item->measurement);
    judge_conclude(arena, &judge, &item->measurement);
    result_conclude(arena, &result);

    FILE *stream = text_equal(path, "-") ? stderr : stdout;
    struct page page = cli_page(arena, stream);
    terminal_report(&page, &result,
                    &(struct terminal_params){.verbose = arguments_get(arguments, "verbose") != NULL});
    *code = result_exit_code(&result);
    bool saved = !path || result_save(path, &result, error);
    return cli_show(&page, stream, error) && saved;
}

static const struct option options[] = {
    {"op", "OP", "the op that made the outputs: rcp, rsq, drcp, drsq, hrcp or hrsq"},
    {"contract", "LIST",
     "NAME, NAME:READING, a JSON file or 'all'; only these judge, and they set the exit code"},
    {"json", "FILE", "write the result; '-' is standard output"},
    {"verbose", NULL, "show every contract's failures"},
    {0},
};

const struct command command_judge = {
    .name = "judge",
    .operands = "FILE",
    .summary = "Judge input,output pairs that were recorded anywhere",
    .options = {options},
    .examples = "  rcpcheck judge --op rsq --contract d3d11 pairs.csv\n",
    .run = judge_file,
};
