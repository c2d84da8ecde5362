#include "cli/selection.h"

#include "cli/label.h"
#include "contract/ulp.h"
#include "inputs/named_sets.h"
#include "os/file.h"
#include "recorded/recorded.h"
#include "report/failures_csv.h"
#include "report/terminal/terminal.h"
#include "result/findings.h"
#include "result/result_json.h"

#include <string.h>

static bool refuse_uncovered(struct arena *arena, const struct catalog *catalog, enum op op, const char *list,
                             struct error *error)
{
    struct text names = {0};
    for (size_t i = 0; i < catalog->count; i++)
        if (catalog->contracts[i].ops & BIT(op))
            text_join(&names, ", ", catalog->contracts[i].name);
    return FAIL_USAGE(error, "%s has no rule for %s; give --contract with one that has: %s",
                      list ? list : "the default choice of contracts", op_names[op],
                      text_finish(&names, arena));
}

/* Keeps the contracts that cover the op. At least one of them must be able to set the exit code. */
static bool choose_contracts(const struct arguments *arguments, enum op op, struct choices *choices,
                             double *ulp, struct error *error)
{
    const char *list = arguments_get(arguments, "contract");
    struct catalog catalog;
    if (!catalog_load(arguments->arena, &catalog, error) ||
        !catalog_choose(arguments->arena, &catalog, list, choices, error) ||
        !ulp_choose(arguments->arena, arguments_get(arguments, "ulp"), BIT(op), !list, choices, ulp, error))
        return false;
    size_t kept = 0;
    bool decisive = false;
    FOR_EACH (const struct choice, choice, choices->items, choices->count) {
        if (choice->contract->ops & BIT(op)) {
            decisive |= choice->required;
            choices->items[kept++] = *choice;
        } else if (list && !text_equal(list, "all") && choices->count > 1) {
            cli_warn(arena_printf(arguments->arena, "%s is left out: it has no rule for %s",
                                  choice->contract->name, op_names[op]));
        }
    }
    choices->count = kept;
    return decisive || refuse_uncovered(arguments->arena, &catalog, op, list, error);
}

static bool choose_inputs(const struct arguments *arguments, struct run_options *options,
                          struct recording_params *params, struct error *error)
{
    const char *set = arguments_get(arguments, "inputs");
    options->inputs = INPUTS_RECORDED;
    if (!arguments_count(arguments, "seed", 0, (uint64_t)1 << 53, &options->seed, error))
        return false;
    options->numerator = arguments_get(arguments, "numerator");
    if (options->numerator && !(op_arity(params->op) > 1 && set && inputs_is_named(set)))
        return FAIL_USAGE(
            error,
            "--numerator belongs with a quotient and a named set of --inputs; a file's rows have their own");
    if (!set)
        return !arguments_get(arguments, "seed") || FAIL_USAGE(error, "--seed belongs with --inputs");
    if (!inputs_is_named(set) || (strstr(set, "..") && os_path_kind(set) == OS_PATH_FILE)) {
        params->inputs_path = set;
        return text_equal(set, "-") || os_path_kind(set) != OS_PATH_ABSENT ||
               FAIL_USAGE(error, "--inputs: '%s' is neither a set nor a file; see rcpcheck judge --help",
                          set);
    }
    struct inputs *inputs = arena_alloc(arguments->arena, 1, sizeof *inputs);
    params->inputs = inputs;
    options->inputs = set;
    return inputs_parse_for(arguments->arena, set, params->op, options->seed, options->numerator, inputs,
                            error) ||
           FAIL_IN(error, "--inputs");
}

static struct recording *open_recording(const struct arguments *arguments, enum op op,
                                        struct run_options *options, struct error *error)
{
    struct recording_params params = {.op = op,
                                      .path = arguments->operands[0],
                                      .values = arguments_get(arguments, "values"),
                                      .columns = arguments_get(arguments, "columns")};
    const char *format = arguments_get(arguments, "format");
    unsigned index = 0;
    if (!choose_inputs(arguments, options, &params, error) ||
        (format && !names_parse(file_kind_names, "format", format, &index, error)))
        return NULL;
    enum file_kind kind = index;
    params.kind = format ? &kind : NULL;
    return recording_open(&params, error);
}

static struct case_result *add_case(struct arena *arena, enum op op, struct result *result)
{
    result->device = (struct device){.name = "recorded outputs", .type = DEVICE_RECORDED};
    result->options.ops = BIT(op);
    struct case_result *item = ARENA_APPEND(arena, result->cases, result->case_count);
    *item = (struct case_result){.name = arena_printf(arena, "%s.recorded", op_names[op]),
                                 .spec = spec_plain(op, STAGE_COMPUTE),
                                 .primary = true,
                                 .inputs = result->options.inputs,
                                 .state = CASE_DONE};
    for (size_t i = 0; i < result->contract_count; i++)
        case_add_verdicts(arena, item, &result->contracts[i]);
    return item;
}

/* Under the reading that the report shows. */
static const struct excused *find_excused(const struct result *result, const struct contract_result *contract,
                                          const struct excuses *excuses)
{
    static const struct excused none = {0};
    const struct verdict *verdict =
        case_find_verdict(result->cases, contract->name, findings_reading(result, contract));
    return verdict ? &excuses->by_verdict[verdict - result->cases->measurement.verdicts] : &none;
}

static void note_conventions(struct arena *arena, struct result *result, const struct excuses *excuses)
{
    FOR_EACH (const struct contract_result, contract, result->contracts, result->contract_count) {
        uint64_t count = find_excused(result, contract, excuses)->other_convention;
        bool takes_abs = contract->contract->abs_ops & BIT(result->cases->spec.op);
        if (count)
            *ARENA_APPEND(arena, result->recording->notes, result->recording->note_count) = arena_printf(
                arena, "%s %s the absolute value first, and the recording %s: %s negative input%s %s.",
                contract->name, takes_abs ? "takes" : "does not take", takes_abs ? "does not" : "does",
                explain_count(arena, count), count == 1 ? "" : "s",
                takes_abs && excuses->allows_plain_root ? "went unjudged under it"
                                                        : "failed it for that reason");
    }
}

static void add_excused(struct page *page, const struct result *result, const struct excuses *lost)
{
    const struct measurement *measurement = &result->cases->measurement;
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i];
        const struct excused *excused = find_excused(result, contract, lost);
        if (excused->rows)
            page_printf(page, "        %s%s: %s of %s rows, from line %zu\n",
                        contract_label(page->arena, contract->name, findings_reading(result, contract)),
                        contract->required ? "" : " (info)", explain_count(page->arena, excused->rows),
                        explain_count(page->arena, measurement->tested), excused->first_line);
    }
}

static void add_lost_digits(struct page *page, const struct result *result, const struct recording *recording,
                            const struct excuses *lost)
{
    if (!lost->in_column[ROLE_NUMERATOR] && !lost->in_column[ROLE_INPUT] && !lost->in_column[ROLE_OUTPUT])
        return;
    const struct format *format = op_format(result->cases->spec.op);
    int full = printed_digits_needed(format);
    page_printf(page, "\n");
    page_styled(page, STYLE_NOTE,
                "Note    Rows are left unjudged where digits lost in printing could explain a failure:");
    page_printf(page, "\n");
    add_excused(page, result, lost);
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        struct printed_digits column = recording_printed_digits(recording, role);
        bool fixed = column.padded && !column.digits_with_exponent && column.finest < 0;
        if (lost->in_column[role])
            page_printf(page, "        The %s column is printed with %d %s.\n",
                        role_name(role, result->cases->spec.op), fixed ? -column.finest : column.digits,
                        fixed ? "decimals" : "significant digits");
    }
    page_printf(
        page,
        "        A %s value takes %d significant digits: print with %%.%de or %%a, or print its bits.\n",
        format->name, full, full - 1);
}

static bool judge_and_report(const struct arguments *arguments, enum op op, struct recording *recording,
                             struct failures_csv *csv, struct result *result, struct error *error)
{
    struct arena *arena = arguments->arena;
    struct case_result *item = add_case(arena, op, result);
    struct judge judge = case_judge(arena, result, item);
    struct failure_log log = {failures_csv_take, csv};
    result_want_failures(arena, result, &log);
    judge.log = csv->path ? &log : NULL;
    struct excuses lost = {.allows_plain_root = !arguments_get(arguments, "contract")};
    if (!judge_recording(arena, &judge, recording, &item->measurement, &lost, error))
        return false;
    result->complete = true;
    result_conclude(arena, result);
    result->recording = recording_summary(arena, recording);
    note_conventions(arena, result, &lost);

    const char *path = arguments_get(arguments, "json");
    FILE *stream = text_equal(path, "-") ? stderr : stdout;
    struct page page = cli_page(arena, stream);
    struct page note = cli_page(arena, stream);
    add_lost_digits(&note, result, recording, &lost);
    struct text files = {0};
    bool saved = failures_csv_write(csv, result, &files, error);
    terminal_report(&page, result,
                    &(struct terminal_params){.verbose = arguments_get(arguments, "verbose") != NULL,
                                              .note = text_finish(&note.text, arena),
                                              .files = text_finish(&files, arena)});
    saved &= !path || result_save(path, result, error);
    return cli_show(&page, stream, error) && saved;
}

static bool judge_file(const struct arguments *arguments, enum exit_code *code, struct error *error)
{
    const char *op_name = arguments_get(arguments, "op");
    if (!op_name || arguments->operand_count != 1)
        return FAIL_USAGE(error, "judge needs --op and one file, such as: rcpcheck judge --op rcp pairs.csv");
    const char *path = arguments_get(arguments, "json");
    unsigned op = 0;
    struct choices choices;
    double ulp = 0;
    if (!op_parse(op_name, &op, error) || !choose_contracts(arguments, op, &choices, &ulp, error) ||
        (path && !text_equal(path, "-") && !os_file_check_writable(path, error)))
        return false;
    struct result result;
    result_start(arguments->arena, &choices, &result);
    struct failures_csv csv;
    if (!label_read(arguments, &result.label, error) ||
        !failures_csv_open(&csv, arguments_get(arguments, "failures"), error))
        return false;
    result.options.ulp = ulp;
    struct recording *recording = open_recording(arguments, op, &result.options, error);
    bool ok = recording && judge_and_report(arguments, op, recording, &csv, &result, error);
    failures_csv_close(&csv);
    recording_close(recording);
    *code = result_exit_code(&result);
    return ok;
}

static const struct option options[] = {
    {"op", "OP", "rcp, rsq, div or sqrt; with d before it for doubles, or h for halves"},
    {"contract", "LIST",
     "NAME, NAME:READING, a JSON file or 'all'; only these judge, and they set the exit code"},
    OPTION_ULP,
    {"inputs", "SET", "FILE holds outputs alone, for: quick, exhaustive, FIRST..LAST, random:N or a file"},
    {"seed", "N", "of the sampled inputs (default 1)"},
    {"numerator", "A", "of a quotient, with a named set of --inputs; otherwise each row starts with its own"},
    {"format", "text|raw|npy", "of FILE; raw is a little-endian array (default: told from the file)"},
    {"values", "KIND",
     "what bare digits such as 40400000 are: bits, decimal or integer-bits (%u); or one for each column"},
    {"columns", "IN,OUT",
     "each by its number, from 1, or its label; or 'interleaved' (default: told from the file)"},
    {"json", "FILE", "write the result; '-' is standard output"},
    OPTION_LABEL,
    {"failures", "FILE", "write up to 1,000,000 rows that fail a required contract, as CSV"},
    {"verbose", NULL, "show every contract's failures"},
    {0},
};

const struct command command_judge = {
    .name = "judge",
    .operands = "FILE",
    .summary = "Judge input,output pairs that were recorded anywhere",
    .options = {options},
    .examples = "  rcpcheck judge --op rsq --contract d3d11 pairs.csv\n"
                "  rcpcheck judge --op rcp --columns 2,3 --values bits simulation.log\n"
                "  rcpcheck judge --op div numerator_divisor_output.csv\n"
                "  rcpcheck judge --op drcp --inputs x.npy y.npy\n"
                "  ./sweep | rcpcheck judge --op rcp --inputs exhaustive --format raw -\n",
    .run = judge_file,
};
