/* What sine and cosine share: cos(x) is the sine of |x| and a quarter turn. */
#pragma once

#include "numeric/enclosure.h"

/* The bits of 1/pi from the place of 2^-first on, as a whole number of `count` bits, at most 63. */
uint64_t circle_inverse_pi(int first, int count);

/* Of sin(|x|), or with `quarter` of cos(x). */
bool circle_is_negative(struct operand x, bool quarter);
int circle_enclose(struct operand x, bool quarter, uint64_t *value, int n);

/* Less than half a turn holds one turning point at most, and there the other function changes sign. */
bool circle_may_turn(const struct format *format, uint64_t first, uint64_t last, bool quarter);

/* As in struct function. The second is for magnitudes from `first` on, above those whose result is tiny
 * because they are. */
uint64_t circle_special(const struct format *format, const uint64_t *operands);
struct reach circle_reach(const struct function *function, const struct format *format,
                          const uint64_t *operands, int exponent, uint64_t first);
