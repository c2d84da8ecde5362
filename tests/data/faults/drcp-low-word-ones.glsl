// Wrong only where the low 32 bits are all ones.
double f(double x)
{
    uvec2 bits = unpackDouble2x32(x);
    uvec2 r = unpackDouble2x32(1.0lf / x);
    if (abs(x) > 1e-300lf && abs(x) < 1e300lf && bits.x == 0xffffffffu)
        r.x ^= 4u;
    return packDouble2x32(r);
}
