/* The files of a reproducer. */
#pragma once

#include "device/d3d/bytecode.h"
#include "repro/trial.h"

struct reproducer {
    struct arena *arena;
    const struct result *result;
    const struct subject *subject;
    const struct setup *setup; /* NULL for Direct3D's bytecode, which has no smaller form */
    const char *outcome;       /* of its trial */
};

struct script;

/* repro.c and report.md */
void program_write(struct text *out, const struct reproducer *repro);
void markdown_write(struct text *out, const struct reproducer *repro, const struct script *script);

/* The report.md of a case that is Direct3D's bytecode. */
void markdown_write_bytecode(struct text *out, const struct reproducer *repro,
                             const struct bytecodes *bytecodes);

/* Adds values in hexadecimal, as many to a line as fit. Each line starts with `indent`. */
void writer_add_values(struct text *out, const char *indent, const char *separator, unsigned bits,
                       const uint64_t *values, size_t count);
/* The module's words, each in a uint64_t. */
uint64_t *writer_words(struct arena *arena, const struct shader_module *module);
/* Adds the lines that head a program or a script, each after `prefix`. */
void writer_add_heading(struct text *out, const struct reproducer *repro, const char *prefix);
/* Vulkan's name for the stage, as in tessellation_control. */
const char *writer_stage(struct arena *arena, enum stage stage, bool capitals);
