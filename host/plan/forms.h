/* The forms in which ops and instructions are tested, from cases/forms.json and cases/instructions.json. */
#pragma once

#include "base/json_map.h"
#include "model/spec.h"

/* A change to a case; what is zero stays as it is. */
struct form {
    unsigned ops; /* that it suits; none means all */
    enum stage stage;
    unsigned width;
    enum operand operand;
    unsigned controls;
    bool relaxed;
    bool binding_only;  /* only a contract that binds the driver asks for it */
    const char *inputs; /* in a quick run */
};

extern const struct json_shape form_shape;

struct spec form_apply(const struct form *form, const struct spec *spec);

/* Instructions, as a text in which {a,b} stands for each of a and b. */
struct family {
    const char *pattern;
    const char **contracts;
    size_t contract_count;
    const char *picture; /* the source register of an example that is drawn, or NULL */
};

struct forms {
    struct form *forms;
    size_t form_count;
    struct family *families;
    size_t family_count;
};

bool forms_load(struct arena *arena, struct forms *forms, struct error *error);
/* Every combination, with a NULL after the last. */
const char **family_expand(struct arena *arena, const struct family *family);
