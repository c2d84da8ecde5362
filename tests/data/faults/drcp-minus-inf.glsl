// -inf gives +0.
double f(double x) { return isinf(x) ? 0.0lf : 1.0lf / x; }
