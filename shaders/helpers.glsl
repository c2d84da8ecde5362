// What a user's GLSL may call, as NAME: DEFINITION. HLSL's names come for floats too, in an op of another format.
// A released case's digest covers the text of nmin, comment and all.
nmin: // SPIR-V's NMin, which drops a NaN. GLSL's min is undefined on one.${newline}spirv_instruction(set = "GLSL.std.450", id = 79) ${scalar} nmin(${scalar} a, ${scalar} b);
rcp: ${scalar} rcp(${scalar} v) { return ${scalar}(1) / v; }
rsqrt: ${scalar} rsqrt(${scalar} v) { return inversesqrt(v); }
mad: ${scalar} mad(${scalar} u, ${scalar} v, ${scalar} w) { return u * v + w; }
saturate: ${scalar} saturate(${scalar} v) { return v > ${scalar}(0) ? min(v, ${scalar}(1)) : ${scalar}(0); }
asfloat: float asfloat(uint v) { return uintBitsToFloat(v); }
asfloat: float asfloat(int v) { return intBitsToFloat(v); }
asfloat: float asfloat(float v) { return v; }
asuint: uint asuint(float v) { return floatBitsToUint(v); }
asuint: uint asuint(int v) { return uint(v); }
asuint: uint asuint(uint v) { return v; }
