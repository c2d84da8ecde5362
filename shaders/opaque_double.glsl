// The same value, as every dispatch is one row of work groups. A compiler can't know that.
double opaque(double v)
{
    return packDouble2x32(unpackDouble2x32(v) ^ gl_WorkGroupID.y);
}

