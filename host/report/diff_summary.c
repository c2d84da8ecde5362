#include "report/diff_summary.h"

static struct diff_summary finish(struct arena *arena, const struct diff *diff, const char *answer,
                                  enum exit_code code)
{
    struct text text = {0};
    text_add(&text, answer);
    if (diff->growth && code == EXIT_MET)
        text_printf(&text, " But %s", diff->growth);
    if (diff->other_inputs)
        text_printf(&text, " %zu case%s not compared, as %s did not run on the same inputs.",
                    diff->other_inputs, diff->other_inputs == 1 ? " was" : "s were",
                    diff->other_inputs == 1 ? "it" : "they");
    return (struct diff_summary){text_finish(&text, arena), code,
                                 diff->growth || diff->other_inputs || !diff->compared};
}

struct diff_summary diff_summary(struct arena *arena, const struct diff *diff, const struct result *after)
{
    enum exit_code code = diff->trends[TREND_WORSE] ? EXIT_NOT_MET
                          : !after->complete        ? EXIT_UNFINISHED
                          : diff->compared          ? EXIT_MET
                                                    : EXIT_NOTHING_JUDGED;
    const char *answer = code == EXIT_NOT_MET ? "Something got worse."
                         : code != EXIT_MET   ? "Whether anything got worse is not known."
                         : diff->growth       ? "Nothing got worse by a contract."
                         : diff->change_count ? "Nothing got worse."
                                              : "Nothing changed.";
    return finish(arena, diff, arena_printf(arena, "Cases compared: %zu. %s", diff->compared, answer), code);
}

struct diff_summary diff_summary_of_baseline(struct arena *arena, const struct diff *diff,
                                             const struct result *result)
{
    enum exit_code code = result_exit_code(result);
    if (code == EXIT_UNFINISHED)
        return finish(arena, diff, "The run did not finish, so the baseline excuses nothing.", code);
    if (diff->trends[TREND_WORSE])
        return finish(arena, diff, "Worse than the baseline.", EXIT_NOT_MET);
    if (diff->trends[TREND_NEW])
        return finish(arena, diff,
                      "The baseline does not know the failures marked new, so they fail the run.",
                      EXIT_NOT_MET);
    const char *answer = !diff->compared        ? "Nothing could be compared with the baseline."
                         : code != EXIT_NOT_MET ? "No worse than the baseline."
                         : diff->trends[TREND_ADDED]
                             ? "No worse than the baseline, which can't speak for the new cases above."
                             : "No worse than the baseline: every failure is known.";
    return finish(arena, diff, answer, code == EXIT_NOT_MET ? EXIT_MET : code);
}
