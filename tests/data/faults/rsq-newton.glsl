// A Newton step, which turns the results for 0 and inf into NaN.
float f(float x)
{
    float r = inversesqrt(abs(x));
    precise float residual = 1.0 - abs(x) * r * r;
    return isnan(residual) ? residual : r;
}
