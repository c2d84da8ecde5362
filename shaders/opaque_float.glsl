// The same value, as every dispatch is one row of work groups. A compiler can't know that.
float opaque(float v)
{
    return uintBitsToFloat(floatBitsToUint(v) ^ gl_WorkGroupID.y);
}

