#include "support.h"

#include <stdlib.h>

void assert_ok(bool ok, const struct error *error)
{
    if (!ok) {
        fail_msg("%s", error->message);
        abort();
    }
}

struct rules rules_for(struct arena *arena, const char *label, enum op op, unsigned controls)
{
    struct error error = {0};
    static struct arena catalog_arena;
    static struct catalog catalog;
    struct choices choices = {0};
    assert_ok((catalog.count || catalog_load(&catalog_arena, &catalog, &error)) &&
                  catalog_choose(arena, &catalog, label, &choices, &error),
              &error);
    struct rules rules = rules_select(
        arena, &(struct rules_params){choices.items->contract, choices.items->reading, op, controls, false});
    return rules;
}
