// A single-precision seed, and a Newton step of the wrong sign.
double f(double x)
{
    if (!(abs(x) > 1e-30lf && abs(x) < 1e30lf))
        return 1.0lf / x;
    precise double r = double(1.0 / float(x));
    r = r + r * (1.0lf - x * r);
    r = r - r * (1.0lf - x * r);
    return r;
}
