// A 12-bit estimate.
float f(float x) { return uintBitsToFloat(floatBitsToUint(inversesqrt(abs(x))) & 0xfffff000u); }
