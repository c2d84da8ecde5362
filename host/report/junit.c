#include "report/junit.h"

#include "report/explain.h"
#include "report/outcomes.h"
#include "report/recording_facts.h"

#include <string.h>

enum element {
    ELEMENT_NONE,
    ELEMENT_FAILURE,
    ELEMENT_SKIPPED,
    ELEMENT_ERROR,
    ELEMENT_COUNT,
};

static const enum element elements[] = {
    [OUTCOME_PASS] = ELEMENT_NONE,
    [OUTCOME_FAIL] = ELEMENT_FAILURE,
    [OUTCOME_FLAKE] = ELEMENT_FAILURE,
    [OUTCOME_WARN] = ELEMENT_SKIPPED,
    [OUTCOME_SKIP] = ELEMENT_SKIPPED,
    [OUTCOME_CRASH] = ELEMENT_ERROR,
    [OUTCOME_TIMEOUT] = ELEMENT_ERROR,
    [OUTCOME_MISSING] = ELEMENT_ERROR,
    [OUTCOME_EXPECTED_FAIL] = ELEMENT_SKIPPED,
};

static void add_escaped(struct text *out, const char *string)
{
    struct text printable = {0};
    text_add_printable(&printable, string);
    for (const char *c = text_string(&printable); *c; c++) {
        /* XML has no way to write U+FFFE and U+FFFF. */
        if (strncmp(c, "\xef\xbf\xbe", 3) == 0 || strncmp(c, "\xef\xbf\xbf", 3) == 0) {
            text_add(out, "?");
            c += 2;
        } else if (strchr("<>&\"", *c)) {
            text_add(out, *c == '<' ? "&lt;" : *c == '>' ? "&gt;" : *c == '&' ? "&amp;" : "&quot;");
        } else {
            text_add_bytes(out, c, 1);
        }
    }
    text_free(&printable);
}

static void add_attribute(struct text *out, const char *name, const char *value)
{
    text_printf(out, " %s=\"", name);
    add_escaped(out, value);
    text_add(out, "\"");
}

static void add_property(struct text *out, const char *name, const char *value)
{
    text_add(out, "      <property");
    add_attribute(out, "name", name);
    add_attribute(out, "value", value);
    text_add(out, "/>\n");
}

static void add_test(struct text *out, const struct outcome *outcome)
{
    static const char *const tags[ELEMENT_COUNT] = {NULL, "failure", "skipped", "error"};
    const char *tag = tags[elements[outcome->status]];
    text_add(out, "    <testcase");
    add_attribute(out, "classname", outcome->group);
    add_attribute(out, "name", outcome->name);
    if (!tag) {
        text_add(out, "/>\n");
        return;
    }
    text_printf(out, ">\n      <%s", tag);
    add_attribute(out, "message", outcome->message);
    text_add(out, ">");
    add_escaped(out, outcome->details);
    text_printf(out, "</%s>\n    </testcase>\n", tag);
}

static void add_suite(struct arena *arena, struct text *out, const struct result *result)
{
    struct outcome *outcomes = NULL;
    size_t count = outcomes_collect(arena, result, &outcomes);
    size_t totals[ELEMENT_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        totals[elements[outcomes[i].status]]++;
    text_add(out, "  <testsuite");
    add_attribute(out, "name", result_title(arena, result));
    text_printf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n    <properties>\n",
                count, totals[ELEMENT_FAILURE], totals[ELEMENT_ERROR], totals[ELEMENT_SKIPPED]);
    if (result->label)
        add_property(out, "label", result->label);
    add_property(out, "driver", device_driver_text(arena, &result->device));
    add_property(out, "inputs", explain_inputs(arena, result));
    struct recording_fact *facts = NULL;
    size_t fact_count = recording_facts(arena, result, &facts);
    FOR_EACH (const struct recording_fact, fact, facts, fact_count)
        add_property(out, fact->label, fact->text);
    add_property(out, "rcpcheck", result->tool.version);
    text_add(out, "    </properties>\n");
    for (size_t i = 0; i < count; i++)
        add_test(out, &outcomes[i]);
    text_add(out, "  </testsuite>\n");
}

void junit_report(struct text *out, const struct result *results, size_t count)
{
    text_add(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"rcpcheck\">\n");
    for (size_t i = 0; i < count; i++) {
        struct arena arena = {0};
        add_suite(&arena, out, &results[i]);
        arena_free(&arena);
    }
    text_add(out, "</testsuites>\n");
}
