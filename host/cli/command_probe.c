#include "cli/selection.h"

#include "contract/allowed.h"
#include "numeric/value_parse.h"
#include "numeric/value_print.h"
#include "report/terminal.h"
#include "run/plan.h"
#include "run/supervise.h"

enum {
    MAX_VALUES = 80,
    /* Each value fills whole vectors of every width, and a register of halves, so a fault in one lane shows.
     */
    LANES = 12,
};

static void add_value(struct page *page, const char *label, const struct format *format, uint64_t value)
{
    page_row(page, STYLE_PLAIN, label);
    page_cell(page, STYLE_PLAIN,
              arena_printf(page->arena, "%s  %s", value_hex(format, value).text,
                           value_decimal(format, value).text));
}

static void add_verdicts(struct page *page, const struct judge *judge, struct pair pair)
{
    struct arena *arena = page->arena;
    struct text labels[STATUS_FAIL] = {{0}};
    for (const struct rulebook *book = judge->books; book < judge->books + judge->book_count; book++) {
        const char *label = contract_label(arena, book->params.contract->name, book->params.reading);
        enum status status = rulebook_judge(book, pair.input, pair.output);
        if (status != STATUS_FAIL) {
            text_join(&labels[status], ", ", label);
            continue;
        }
        const struct clause *clause = rulebook_find(book, pair.input, NULL);
        struct allowed allowed = clause_allowed(book, clause, pair.input);
        page_row(page, STYLE_BAD, "      fail");
        page_cell(page, STYLE_PLAIN,
                  arena_printf(arena, "%s (%s); allowed %s", label, clause->rule->name,
                               allowed_text(arena, op_format(judge->op), &allowed)));
    }
    for (int status = STATUS_PASS; status >= STATUS_SKIP; status--) {
        if (labels[status].length) {
            page_row(page, page_status_style((enum status)status),
                     status == STATUS_PASS ? "      pass" : "      unjudged");
            page_cell(page, STYLE_PLAIN, text_finish(&labels[status], arena));
        }
    }
}

static void add_output(struct page *page, const struct result *result, const struct case_result *item,
                       struct pair pair)
{
    const struct format *format = op_format(item->spec.op);
    struct judge judge = case_judge(page->arena, result, item);
    uint64_t operand = item->spec.abs ? value_magnitude(format, pair.input) : pair.input;
    add_value(page, "    got", format, pair.output);
    page_cell(page, STYLE_PLAIN,
              explain_error(page->arena, item->spec.op, (struct pair){operand, pair.output}));
    add_verdicts(page, &judge, pair);
}

static void add_input(struct page *page, const struct result *result, enum op op, size_t index,
                      uint64_t input)
{
    const struct format *format = op_format(op);
    page_printf(page, "\n");
    add_value(page, op_names[op], format, input);
    add_value(page, "  exact", format, exact_rounded(op, input));
    page_cell(page, STYLE_PLAIN,
              exact_exists(op, input)
                  ? arena_printf(page->arena, "rounded from %s", value_exact_text(op, input).text)
                  : "");
    for (const struct case_result *item = result->cases; item < result->cases + result->case_count; item++) {
        page_row(page, STYLE_HEADING,
                 arena_printf(page->arena, "  %s%s%s", item->name, item->reason ? ": not run: " : "",
                              item->reason ? item->reason : ""));
        const struct pair *lanes =
            item->state == CASE_DONE ? &item->measurement.specials[index * LANES] : NULL;
        for (size_t lane = 0; lanes && lane < LANES; lane++) {
            size_t same = 0;
            while (lanes[same].output != lanes[lane].output)
                same++;
            if (same == lane)
                add_output(page, result, item, lanes[lane]);
        }
    }
    page_table(page);
}

static bool parse_values(const struct arguments *arguments, enum op op, struct user_lists *lists,
                         struct error *error)
{
    enum format_id format = op_format_id(op);
    if (arguments->operand_count < 2 || arguments->operand_count > MAX_VALUES + 1)
        return FAIL_USAGE(error,
                          "probe takes from 1 to %d values after the op; for more, use run --inputs FILE",
                          MAX_VALUES);
    for (size_t i = 1; i < arguments->operand_count; i++) {
        uint64_t value = 0;
        if (!value_parse(&formats[format], arguments->operands[i], &value, error))
            return false;
        for (size_t lane = 0; lane < LANES; lane++)
            *ARENA_APPEND(arguments->arena, lists->values[format], lists->counts[format]) = value;
    }
    return true;
}

static bool probe(const struct arguments *arguments, enum exit_code *code, struct error *error)
{
    if (!arguments->operand_count)
        return FAIL_USAGE(error, "probe needs an op and values, such as: rcpcheck probe rsq 2 -0 0x00400000");
    struct run_settings settings;
    struct result result;
    struct found_device device;
    unsigned op = 0;
    if (!names_parse(op_names, "op", arguments->operands[0], &op, error) ||
        !selection_settings(arguments, &settings, error) ||
        !parse_values(arguments, op, &settings.lists, error) ||
        !selection_shaders(arguments, BIT(op), &result, error) ||
        !selection_device(arguments, &settings, &device, error))
        return false;
    settings.cases_only = settings.record_outputs = true;
    result.options.inputs = sets_list_name(arguments->arena, &settings.lists);
    result.device = device.device;
    if (!plan_cases(arguments->arena, &result, error))
        return false;
    supervise_run(arguments->arena, &settings, &device, NULL, &result);

    struct page page = cli_page(arguments->arena, stdout);
    terminal_device(&page, &result.device);
    for (size_t i = 0; i + 1 < arguments->operand_count; i++)
        add_input(&page, &result, op, i, settings.lists.values[op_format_id(op)][i * LANES]);
    *code = result_exit_code(&result);
    return cli_show(&page, stdout, error) && (result.complete || FAIL_UNFINISHED(error, "%s", result.reason));
}

const struct command command_probe = {
    .name = "probe",
    .operands = "OP VALUE...",
    .summary = "Run a few values: the output, the exact result, the error and each contract's verdict",
    .options = {shader_options, driver_options},
    .examples = "  rcpcheck probe rsq 2 -0 0x00400000\n"
                "  rcpcheck probe drcp 3 --expr 'double(1.0 / float(x))'\n",
    .run = probe,
};
