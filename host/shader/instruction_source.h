/* Lowers a Direct3D instruction to GLSL, as a translator would. */
#pragma once

#include "model/instruction.h"

/* The width of the vector that the instruction gives to rc_op. */
unsigned instruction_source_width(const struct instruction *instruction);
/* Adds rc_result(i): the destination register, once the instruction has run on the i-th source register. */
void instruction_source_write(struct text *text, const struct instruction *instruction);
