// A uvec2 here is a 64-bit integer, low word first.
uvec2 divide_add(uvec2 u, uvec2 v) { return uvec2(u.x + v.x, u.y + v.y + uint(u.x + v.x < u.x)); }
uvec2 divide_sub(uvec2 u, uvec2 v) { return uvec2(u.x - v.x, u.y - v.y - uint(u.x < v.x)); }
bool divide_less(uvec2 u, uvec2 v) { return int(divide_sub(u, v).y) < 0; }

// The significand, with bit 52 set, and the biased exponent, which is below 1 for a denormal.
uvec2 divide_split(uvec2 bits, out int exponent)
{
    uvec2 m = uvec2(bits.x, bits.y & 0xfffffu);
    exponent = int(bits.y >> 20 & 0x7ffu);
    if (exponent == 0) {
        int s = m.y != 0u ? 20 - findMSB(m.y) : 52 - findMSB(m.x);
        m = s < 32 ? uvec2(m.x << s, m.y << s | m.x >> (32 - s)) : uvec2(0u, m.x << (s - 32));
        exponent = 1 - s;
    }
    return uvec2(m.x, m.y | 0x100000u);
}

// a / x as IEEE 754 has it. The device only estimates a quotient in [1, 2), and integers do the
// rest, so it needs no fused fma, no denormals and no 64-bit integers.
double divide_rounded(double a, double x)
{
    uvec2 aBits = unpackDouble2x32(a), xBits = unpackDouble2x32(x);
    int aExponent, xExponent;
    uvec2 n = divide_split(aBits, aExponent), d = divide_split(xBits, xExponent);
    bool doubled = divide_less(n, d);
    int exponent = aExponent - xExponent + (doubled ? 1022 : 1023);

    // Two Newton steps take even a division in single precision to a few ULP.
    double top = packDouble2x32(uvec2(n.x, n.y + (doubled ? 0x3ff00000u : 0x3fe00000u)));
    double bottom = packDouble2x32(uvec2(d.x, d.y + 0x3fe00000u));
    precise double inverse = 1.0lf / bottom;
    inverse += inverse * (1.0lf - bottom * inverse);
    precise double estimate = top * inverse;
    estimate += inverse * (top - bottom * estimate);

    // The remainder n * 2^52 - q * d is so small that its low 64 bits are all of it.
    uvec2 q = unpackDouble2x32(estimate) - uvec2(0u, 0x3fe00000u), product;
    umulExtended(q.x, d.x, product.y, product.x);
    product.y += q.x * d.y + q.y * d.x;
    uvec2 rest = divide_sub(uvec2(0u, n.x << (doubled ? 21 : 20)), product);
    for (; int(rest.y) < 0; rest = divide_add(rest, d))
        q = divide_sub(q, uvec2(1u, 0u));
    for (; !divide_less(rest, d); rest = divide_sub(rest, d))
        q = divide_add(q, uvec2(1u, 0u));

    // A round bit and a sticky bit, a shift for a denormal, and one rounding, to nearest even.
    uint below = divide_less(d, divide_add(rest, rest)) ? 3u : uint(rest != uvec2(0u));
    q = uvec2(q.x << 2 | below, q.y << 2 | q.x >> 30);
    int s = clamp(1 - exponent, 0, 63);
    if (s >= 32)
        q = uvec2(q.y | uint(q.x != 0u), 0u);
    s &= 31;
    if (s > 0)
        q = uvec2(q.x >> s | q.y << (32 - s) | uint(q.x << (32 - s) != 0u), q.y >> s);
    q = divide_add(q, uvec2(1u + (q.x >> 2 & 1u), 0u));
    q = uvec2(q.x >> 2 | q.y << 30, (q.y >> 2) + (uint(max(exponent, 1) - 1) << 20));

    const uint infinity = 0x7ff00000u;
    uint aSize = aBits.y & 0x7fffffffu | uint(aBits.x != 0u);
    uint xSize = xBits.y & 0x7fffffffu | uint(xBits.x != 0u);
    bool toZero = aSize == 0u || xSize == infinity, toInfinity = xSize == 0u || aSize == infinity;
    if (max(aSize, xSize) > infinity || toZero && toInfinity)
        q = uvec2(0u, 0x7ff80000u);
    else if (toZero || toInfinity || exponent > 2046)
        q = uvec2(0u, toZero ? 0u : infinity);
    return packDouble2x32(uvec2(q.x, q.y | (aBits.y ^ xBits.y) & 0x80000000u));
}
