// SPIR-V's NMin, which drops a NaN. GLSL's min is undefined on one.
spirv_instruction(set = "GLSL.std.450", id = 79) ${scalar} nmin(${scalar} a, ${scalar} b);
