/* Lowers a Direct3D instruction to GLSL, as a translator would. */
#pragma once

#include "model/instruction.h"

/* The width of the vector that the instruction gives to rc_op. */
unsigned glsl_instruction_width(const struct instruction *instruction);
/* Adds rc_result(i): the destination register, once the instruction has run on the i-th source register. */
void glsl_instruction_write(struct text *text, const struct instruction *instruction);
