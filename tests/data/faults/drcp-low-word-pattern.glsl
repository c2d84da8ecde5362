// Wrong only for one pattern of 16 of the low 32 bits.
double f(double x)
{
    uvec2 bits = unpackDouble2x32(x);
    uvec2 r = unpackDouble2x32(1.0lf / x);
    if (abs(x) > 1e-300lf && abs(x) < 1e300lf && (bits.x >> 7 & 0xffffu) == 0x5a3cu)
        r.x ^= 4u;
    return packDouble2x32(r);
}
