#include "numeric/wide.h"

struct wide wide_from(uint64_t value, int shift)
{
    struct wide result = {{0}};
    if (shift < 0) {
        value = shift > -64 ? value >> -shift : 0;
        shift = 0;
    }
    int limb = shift / 32;
    result.limbs[limb] = (uint32_t)(value << (shift % 32));
    for (value >>= 32 - shift % 32; value && ++limb < WIDE_LIMBS; value >>= 32)
        result.limbs[limb] = (uint32_t)value;
    return result;
}

struct wide wide_add(struct wide a, struct wide b)
{
    uint64_t carry = 0;
    for (int i = 0; i < WIDE_LIMBS; i++, carry >>= 32) {
        carry += (uint64_t)a.limbs[i] + b.limbs[i];
        a.limbs[i] = (uint32_t)carry;
    }
    return a;
}

struct wide wide_subtract(struct wide a, struct wide b)
{
    uint64_t borrow = 0;
    for (int i = 0; i < WIDE_LIMBS; i++) {
        uint64_t difference = (uint64_t)a.limbs[i] - b.limbs[i] - borrow;
        a.limbs[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    return a;
}

struct wide wide_multiply(struct wide a, struct wide b)
{
    struct wide product = {{0}};
    for (int i = 0; i < WIDE_LIMBS; i++) {
        uint64_t carry = 0;
        for (int j = 0; a.limbs[i] && i + j < WIDE_LIMBS; j++, carry >>= 32) {
            carry += (uint64_t)a.limbs[i] * b.limbs[j] + product.limbs[i + j];
            product.limbs[i + j] = (uint32_t)carry;
        }
    }
    return product;
}

int wide_compare(struct wide a, struct wide b)
{
    for (int i = WIDE_LIMBS - 1; i >= 0; i--)
        if (a.limbs[i] != b.limbs[i])
            return a.limbs[i] < b.limbs[i] ? -1 : 1;
    return 0;
}

double wide_to_double(struct wide a)
{
    double sum = 0;
    for (int i = WIDE_LIMBS - 1; i >= 0; i--)
        sum = sum * 0x1p32 + a.limbs[i];
    return sum;
}
