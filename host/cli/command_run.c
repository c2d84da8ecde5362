#include "cli/destination.h"
#include "cli/selection.h"
#include "report/terminal.h"
#include "run/plan.h"
#include "run/supervise.h"

static bool run(const struct arguments *arguments, enum exit_code *code, struct error *error)
{
    struct arena *arena = arguments->arena;
    const char *path = arguments_get(arguments, "json");
    struct run_settings settings;
    struct result result;
    struct destination destination;
    struct found_device device;
    if (!selection_all(arguments, &settings, &result, error) ||
        !destination_open(arena, path, &destination, error) ||
        !selection_device(arguments, &settings, &device, error))
        return false;
    uint64_t jobs = 0;
    if (!arguments_count(arguments, "jobs", 1, 1024, &jobs, error) ||
        !arguments_count(arguments, "batch", 1, UINT32_MAX, &settings.batch, error))
        return false;
    settings.jobs = (unsigned)jobs;
    settings.simd = arguments_get(arguments, "simd");
    result.device = device.device;
    if (!plan_cases(arena, &result, error))
        return false;
    supervise_run(arena, &settings, &device, NULL, &result);

    FILE *stream = text_equal(path, "-") ? stderr : stdout;
    struct page page = cli_page(arena, stream);
    bool saved = destination_finish(&destination, &result, error);
    terminal_report(
        &page, &result,
        &(struct terminal_params){arguments_get(arguments, "verbose") != NULL, selection_typed(arguments)});
    if (saved && stream == stdout)
        page_printf(&page, "Result: %s\n", destination.path);
    *code = result_exit_code(&result);
    return cli_show(&page, stream, error) && saved;
}

static const struct option options[] = {
    {"json", "FILE", "where the result goes; '-' is standard output (default: a new file under results/)"},
    {"jobs", "N", "threads that fill and judge (default: all cores)"},
    {"batch", "N", "values in one submit (default: by measured time)"},
    {"simd", "NAME", "the judge's instruction set, such as portable (default: the fastest)"},
    {"verbose", NULL, "show every case, contract and behaviour"},
    {0},
};

const struct command command_run = {
    .name = "run",
    .summary = "Test a device",
    .options = {shader_options, input_options, options, driver_options},
    .examples =
        "  rcpcheck                                      the quick test, on the best device\n"
        "  rcpcheck run --contract d3d11 --device 1      one contract, on another device\n"
        "  rcpcheck run --op rsq --inputs exhaustive     all 2^32 inputs\n"
        "  rcpcheck run --op rcp --expr 'x == 0.0 ? 3.4028235e38 : 1.0 / x' --contract d3d9:pseudocode\n",
    .run = run,
};
