// A 12-bit estimate.
float f(float x) { return uintBitsToFloat(floatBitsToUint(1.0 / x) & 0xfffff000u); }
