#include "numeric/function.h"

#include "base/names.h"

#define OP_NAME(id, name, ...) name,
#define OP_ROW(id, name, function, format) {&(function), format},

const char *const op_names[] = {OPS(OP_NAME) NULL};

static const struct {
    const struct function *function;
    enum format_id format;
} ops[OP_COUNT] = {OPS(OP_ROW)};

const struct function *op_function(enum op op)
{
    return ops[op].function;
}

enum format_id op_format_id(enum op op)
{
    return ops[op].format;
}

const struct format *op_format(enum op op)
{
    return &formats[ops[op].format];
}

bool op_parse(const char *name, unsigned *op, struct error *error)
{
    for (*op = 0; *op < OP_COUNT; ++*op)
        for (size_t i = 0; ops[*op].format == BINARY32 && i < COUNT_OF(ops[*op].function->aliases); i++)
            if (text_equal(name, ops[*op].function->aliases[i]))
                return true;
    return names_parse(op_names, "op", name, op, error);
}
