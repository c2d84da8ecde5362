// GLSL's min and clamp are undefined on NaN; these are SPIR-V's NMin and NClamp, which drop it.
spirv_instruction(set = "GLSL.std.450", id = 79) ${scalar} nmin(${scalar} a, ${scalar} b);
spirv_instruction(set = "GLSL.std.450", id = 81) ${scalar} nclamp(${scalar} v, ${scalar} low, ${scalar} high);
