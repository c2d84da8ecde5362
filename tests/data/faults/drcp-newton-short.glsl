// A single-precision seed, and one Newton step where it takes two or three.
double f(double x)
{
    if (!(abs(x) > 1e-30lf && abs(x) < 1e30lf))
        return 1.0lf / x;
    precise double r = double(1.0 / float(x));
    r = r + r * (1.0lf - x * r);
    return r;
}
