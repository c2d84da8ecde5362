// Zero gives 1e38, meant as FLT_MAX.
float f(float x) { return x == 0.0 ? 1e38 : 1.0 / x; }
