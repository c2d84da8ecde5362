/* Whatever parses must print as the same instruction, and select only within its register. */
#include "fuzz.h"

#include "model/instruction.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena arena = {0};
    struct error error;
    struct instruction instruction;
    if (instruction_parse(arena_copy(&arena, (const char *)data, size), &instruction, &error)) {
        struct instruction again;
        REQUIRE(instruction_parse(instruction_text(&arena, &instruction), &again, &error));
        REQUIRE(text_equal(instruction_tag(&arena, &again), instruction_tag(&arena, &instruction)));
        unsigned components = instruction_components(&instruction);
        uint64_t *source = arena_alloc(&arena, components, sizeof *source);
        for (unsigned i = 0; i < components; i++)
            source[i] = i + 1;
        for (unsigned i = 0; i < components; i++) {
            if (!instruction_writes(&instruction, i))
                continue;
            uint64_t operand = instruction_operand(&instruction, source, i);
            REQUIRE(value_magnitude(op_format(instruction.op), operand) - 1 < components);
            REQUIRE(operand == instruction_operand(&again, source, i));
        }
    }
    arena_free(&arena);
    return 0;
}
