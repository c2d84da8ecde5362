#include "cli/baseline.h"

#include "report/terminal/changes.h"
#include "result/diff.h"
#include "result/result_json.h"

bool baseline_load(struct arena *arena, const char *path, const struct result *planned,
                   struct result *baseline, struct error *error)
{
    if (!result_load(arena, path, baseline, error))
        return FAIL_IN(error, "--baseline");
    for (size_t i = 0; i < planned->contract_count; i++)
        if (result_find_contract(baseline, planned->contracts[i].name))
            return true;
    return FAIL_USAGE(error, "--baseline: %s is not comparable: it has none of this run's contracts", path);
}

enum exit_code baseline_report(struct page *page, const struct result *baseline, const struct result *result)
{
    struct diff diff = diff_results(page->arena, baseline, result);
    page_printf(page, "\n");
    page_styled(page, STYLE_HEADING, "Against the baseline");
    page_printf(page, " (%s)\n", device_driver_text(page->arena, &baseline->device));
    changes_report(page, &diff, false);
    page_printf(page, "%s", diff.change_count ? "\n" : "");
    if (diff.trends[TREND_BETTER])
        page_printf(page, "Known failures now pass, or fail less: make this result the baseline.\n");

    enum exit_code code = result_exit_code(result);
    if (code == EXIT_UNFINISHED)
        return code;
    bool worse = diff.trends[TREND_WORSE] || diff.trends[TREND_NEW];
    page_styled(page, worse ? STYLE_BAD : STYLE_GOOD,
                worse ? "Worse than the baseline."
                : code == EXIT_NOT_MET && diff.trends[TREND_ADDED]
                    ? "No worse than the baseline, which can't speak for the new cases above."
                : code == EXIT_NOT_MET ? "No worse than the baseline: every failure is known."
                                       : "No worse than the baseline.");
    page_printf(page, "\n");
    return worse ? EXIT_NOT_MET : code == EXIT_NOT_MET ? EXIT_MET : code;
}
