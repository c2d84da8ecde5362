/* What the Amber and vkrunner scripts share. Neither tool can say "this or that", and their float comparisons
 * have hidden tolerances, so a check becomes integer bounds that hold every allowed output. */
#pragma once

#include "repro/writers.h"

enum {
    PIXEL_WORDS = 4,
    PUSH_WORDS = 2 * SHADER_PUSH_VALUE_OFFSET / 4,
};

struct probe {
    const struct check *check;
    struct bit_range range;
    bool excludes; /* in a buffer: the faulty output is in the range, and needs a "not" */
    size_t pixel;  /* in a graphics stage: the pixel of the first row, and */
    struct bit_range words[PIXEL_WORDS]; /* bounds on its channels */
};

struct script {
    struct probe probes[SUBJECT_MAX_EXAMPLES];
    size_t probe_count;
    size_t buffer_values;      /* that the dispatch reads and writes */
    size_t input_values;       /* that binding 0 must hold, or 0 where the shader has none */
    uint64_t push[PUSH_WORDS]; /* a script has one dispatch, so with push constants it has one probe */
    const char *skip_reason;   /* why the tools can't run or check this form, or NULL */
    bool loose;                /* it rejects the faulty outputs, but not every other wrong one */
};

struct script script_plan(const struct reproducer *repro);
/* For a script with no skip_reason. */
void amber_write(struct text *out, const struct reproducer *repro, const struct script *script);
void vkrunner_write(struct text *out, const struct reproducer *repro, const struct script *script);

/* The device extensions that the shader needs under Vulkan 1.1, each on a line after `prefix`. */
void script_add_extensions(struct text *out, const struct shader *shader, const char *prefix);
void script_add_probe_comment(struct text *out, const struct reproducer *repro, const struct probe *probe);
