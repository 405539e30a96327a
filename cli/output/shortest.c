/* The Schubfach method (R. Giulietti, "The Schubfach way to render doubles", 2020). */
#include "cli/output/shortest.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include <mpfr.h>

typedef unsigned __int128 uint128;

enum { LEAST_POWER = -292, GREATEST_POWER = 324 };

/* The leading 128 bits of 10^power, rounded up. */
static uint128 power_of_ten(int power)
{
    static uint128 known[GREATEST_POWER - LEAST_POWER + 1];
    uint128 *bits = &known[power - LEAST_POWER];
    if (*bits == 0) {
        MPFR_DECL_INIT(x, 128);
        mpfr_set_ui(x, 10, MPFR_RNDN);
        mpfr_pow_si(x, x, power, MPFR_RNDU);
        const mp_limb_t *limbs = mpfr_custom_get_significand(x);
        *bits = (uint128)limbs[1] << 64 | limbs[0];
    }
    return *bits;
}

/* The top 64 bits of the product, made odd if anything was cut off. */
static uint64_t scale_to_odd(uint128 power, uint64_t value)
{
    uint128 product = (power >> 64) * value + ((uint128)(uint64_t)power * value >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* A positive, finite value as digits x 10^*exponent. */
static uint64_t decimal_of(double value, int *exponent)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t c = biased ? fraction | UINT64_C(1) << 52 : fraction;
    int q = (biased ? biased : 1) - 1075;
    bool narrow_below = fraction == 0 && biased > 1;

    /* In quarters of 10^k: the value, and the ends of the interval that rounds to it.
     * The integers are log10(2), log10(4/3) and log2(10) in fixed point. */
    int k = (q * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = q + ((-k * 1741647) >> 19) + 1;
    uint128 power = power_of_ten(-k);
    uint64_t low = scale_to_odd(power, (4 * c - 2 + narrow_below) << shift) + (c & 1);
    uint64_t middle = scale_to_odd(power, 4 * c << shift);
    uint64_t high = scale_to_odd(power, (4 * c + 2) << shift) - (c & 1);

    *exponent = k;
    uint64_t floor = middle / 4;
    uint64_t tens = floor / 10 * 10;
    if (floor >= 10 && (low <= 4 * tens) != (4 * tens + 40 <= high)) {
        return low <= 4 * tens ? tens : tens + 10;
    }
    if ((low <= 4 * floor) != (4 * floor + 4 <= high)) {
        return low <= 4 * floor ? floor : floor + 1;
    }
    return floor + (middle > 4 * floor + 2 || (middle == 4 * floor + 2 && floor % 2));
}

static char *put(char *out, const char *text, int length)
{
    memcpy(out, text, (size_t)length);
    return out + length;
}

/* `point` digits come before the decimal point; the choice of form is that of %g. */
static char *lay_out(char *out, const char *digits, int count, int point)
{
    static const char zeros[] = "0000000000000000";
    if (point > 16 || point < -3) {
        int exponent = point > 0 ? point - 1 : 1 - point;
        out = put(lay_out(out, digits, count, 1), point > 0 ? "e+" : "e-", 2);
        char tail[] = {(char)('0' + exponent / 100), (char)('0' + exponent / 10 % 10),
                       (char)('0' + exponent % 10)};
        return exponent >= 100 ? put(out, tail, 3) : put(out, tail + 1, 2);
    }
    if (point <= 0) {
        return put(put(put(out, "0.", 2), zeros, -point), digits, count);
    }
    if (count <= point) {
        return put(put(out, digits, count), zeros, point - count);
    }
    return put(put(put(out, digits, point), ".", 1), digits + point, count - point);
}

size_t cli_shortest(double value, char text[CLI_SHORTEST_TEXT])
{
    char *out = value < 0 ? put(text, "-", 1) : text;
    if (!isfinite(value) || value == 0) {
        out = value == 0 ? put(out, "0", 1) : put(out, isnan(value) ? "nan" : "inf", 3);
    } else {
        int exponent = 0;
        uint64_t number = decimal_of(fabs(value), &exponent);
        for (; number % 10 == 0; number /= 10) {
            exponent++;
        }
        char digits[20];
        int first = sizeof digits;
        for (; number > 0; number /= 10) {
            digits[--first] = (char)('0' + number % 10);
        }
        int count = (int)sizeof digits - first;
        out = lay_out(out, digits + first, count, count + exponent);
    }
    *out = '\0';
    return (size_t)(out - text);
}
