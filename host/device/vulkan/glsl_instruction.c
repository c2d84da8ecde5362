#include "device/vulkan/glsl_instruction.h"

#include "model/glsl.h"

unsigned glsl_instruction_width(const struct instruction *instruction)
{
    return instruction->selectors == 1 ? 1 : instruction_components(instruction);
}

static void write_load(struct text *text, const struct instruction *instruction, const char *type)
{
    char swizzle[REGISTER_WORDS + 1] = {0};
    for (unsigned word = 0; word < REGISTER_WORDS; word++)
        swizzle[word] = "xyzw"[instruction->swizzle[word]];
    if (instruction->op == OP_DRCP)
        text_printf(text, "    dvec2 x = dvec2(packDouble2x32(source.%.2s), packDouble2x32(source.%s));\n",
                    swizzle, swizzle + 2);
    else
        text_printf(text, "    %s x = uintBitsToFloat(source.%.*s);\n", type,
                    (int)glsl_instruction_width(instruction), swizzle);
}

void glsl_instruction_write(struct text *text, const struct instruction *instruction)
{
    const char *type = glsl_type(op_format_id(instruction->op), glsl_instruction_width(instruction));
    /* GLSL's clamp is FClamp, which is undefined on NaN. */
    if (instruction->saturate)
        text_printf(
            text,
            "spirv_instruction(set = \"GLSL.std.450\", id = 81) %s rc_nclamp(%s v, %s low, %s high);\n\n",
            type, type, type, type);
    /* Registers are integers, as a float's NaN or zero need not keep its bits. */
    text_add(
        text,
        "uvec4 rc_result(uint i)\n{\n    uvec4 source = rc_operands[i];\n    uvec4 destination = ~source;\n");
    write_load(text, instruction, type);
    text_printf(text, "    %s r = rc_op(%s%s);\n", type, instruction->negate ? "-" : "",
                instruction->abs ? "abs(x)" : "x");
    if (instruction->saturate)
        text_printf(text, "    r = rc_nclamp(r, %s(0), %s(1));\n", type, type);
    text_printf(text, "    uvec4 bits = uvec4(%s);\n",
                instruction->op == OP_DRCP ? "unpackDouble2x32(r.x), unpackDouble2x32(r.y)"
                                           : "floatBitsToUint(r)");
    char mask[REGISTER_WORDS + 1] = {0};
    for (unsigned word = 0, length = 0; word < REGISTER_WORDS; word++)
        if (instruction->mask >> word & 1)
            mask[length++] = "xyzw"[word];
    text_printf(text, "    destination.%s = bits.%s;\n    return destination;\n}\n\n", mask, mask);
}
