/* One way to run a subject: a shader, its inputs, and which outputs to check. Every reproducer is written
 * from this. */
#pragma once

#include "device/vulkan/shader.h"
#include "repro/subject.h"

/* The smallest first. */
enum setup_size {
    SETUP_SCALAR,     /* the op on one scalar, in place of a vector */
    SETUP_OWN_SHADER, /* the case's shader, with each example filling an item */
    SETUP_NEIGHBOURS, /* the same, among the inputs that stood around the first example in the run */
    SETUP_SIZE_COUNT,
};

struct check {
    const struct example *example;
    size_t index; /* of the output */
};

struct setup {
    enum setup_size size;
    struct shader shader;
    uint64_t *inputs;
    uint64_t *numerators; /* of a quotient, or NULL; they start in the middle of the inputs' buffer */
    size_t input_count;   /* whole items */
    struct check checks[SUBJECT_MAX_EXAMPLES];
    size_t check_count; /* 0 where the subject has no setup of this size */
};

/* Every subject has SETUP_OWN_SHADER. */
bool setup_build(struct arena *arena, const struct result *result, const struct subject *subject,
                 enum setup_size size, struct setup *setup, struct error *error);

/* Invocations of the stage under test, and the compute work groups that hold them. */
size_t setup_items(const struct setup *setup);
size_t setup_groups(const struct setup *setup);
/* A byte to fill the outputs with beforehand, so that one never written does not pass. */
unsigned setup_poison(const struct setup *setup);
/* That byte, repeated to the width of a value. */
uint64_t setup_poison_value(const struct setup *setup);

enum {
    CHECK_MAX_RANGES = ALLOWED_MAX_RANGES + 2,
};

struct bit_range {
    uint64_t first, last;
};

/* The allowed outputs as ranges of bits alone, NaNs included. */
size_t check_ranges(const struct format *format, const struct check *check,
                    struct bit_range ranges[CHECK_MAX_RANGES]);
/* Such as "0x40400000 (3)"; of an instruction, with its register and component. */
const char *check_input_text(struct arena *arena, const struct spec *spec, const struct check *check);
const char *check_allowed_text(struct arena *arena, const struct spec *spec, const struct check *check);
