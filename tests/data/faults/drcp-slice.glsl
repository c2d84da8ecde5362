// A few ULP off in one slice of the significand, 2^-16 wide, as from one bad table entry.
double f(double x)
{
    uvec2 bits = unpackDouble2x32(x);
    uvec2 r = unpackDouble2x32(1.0lf / x);
    if (abs(x) > 1e-300lf && abs(x) < 1e300lf && (bits.y >> 4 & 0xffffu) == 0x9c47u)
        r.x ^= 4u;
    return packDouble2x32(r);
}
