// 1 gives the value just below 1.
float f(float x) { return x == 1.0 ? uintBitsToFloat(0x3f7fffffu) : 1.0 / x; }
