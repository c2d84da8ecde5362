// Without abs, so -4 gives NaN.
float f(float x) { return inversesqrt(x); }
