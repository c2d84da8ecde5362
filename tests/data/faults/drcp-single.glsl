// Done in single precision.
double f(double x) { return double(1.0 / float(x)); }
