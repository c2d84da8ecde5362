// Wrong for one exponent only, and not at its power of two.
float f(float x)
{
    uint bits = floatBitsToUint(x);
    bool wrong = bits >> 23 == 0x2bu && (bits & 0x7fffffu) > 0x1000u && (bits & 0x7fffffu) < 0x7ff000u;
    return uintBitsToFloat(floatBitsToUint(1.0 / x) + (wrong ? 16u : 0u));
}
