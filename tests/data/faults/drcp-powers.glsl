// 1 ULP off at powers of two.
double f(double x)
{
    uvec2 bits = unpackDouble2x32(x);
    uvec2 r = unpackDouble2x32(1.0lf / x);
    if (abs(x) > 1e-300lf && abs(x) < 1e300lf && bits.x == 0u && (bits.y & 0xfffffu) == 0u)
        r.x ^= 1u;
    return packDouble2x32(r);
}
