#include "core/numbers/expr_token.h"

#include "support/text.h"

#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

static const struct {
    const char *text;
    int kind;
    const char *spelling;
} symbols[] = {
    {"**", '^', ""},
    {"<=", DGW_TOKEN_LESS_EQUAL, ""},
    {"≤", DGW_TOKEN_LESS_EQUAL, ""},
    {">=", DGW_TOKEN_GREATER_EQUAL, ""},
    {"≥", DGW_TOKEN_GREATER_EQUAL, ""},
    {"−", '-', ""},
    {"–", '-', ""},
    {"×", '*', ""},
    {"·", '*', ""},
    {"⋅", '*', ""},
    {"÷", '/', ""},
    {"⁄", '/', ""},
    {"√", DGW_TOKEN_RADICAL, ""},
    {"²", DGW_TOKEN_SUPERSCRIPT, "2"},
    {"³", DGW_TOKEN_SUPERSCRIPT, "3"},
    {"⁴", DGW_TOKEN_SUPERSCRIPT, "4"},
};

/* From α, U+03B1. */
static const char *const greek[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

static const char *greek_name(const char *text)
{
    if (dgw_utf8_length(text) != 2) {
        return NULL;
    }
    size_t code = (size_t)(text[0] & 0x1F) << 6 | (size_t)(text[1] & 0x3F);
    return code >= 0x3B1 && code - 0x3B1 < DGW_COUNT(greek) ? greek[code - 0x3B1] : NULL;
}

static size_t number_length(const char *text)
{
    size_t whole = strspn(text, DIGITS);
    size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    if (whole + fraction == 0) {
        return 0;
    }
    size_t length = whole + (text[whole] == '.') + fraction;
    if (text[length] && strchr("eEdD", text[length])) {
        size_t sign = text[length + 1] == '+' || text[length + 1] == '-';
        size_t exponent = strspn(text + length + 1 + sign, DIGITS);
        length += exponent ? 1 + sign + exponent : 0;
    }
    return length;
}

static const char *skip_spaces(const char *text)
{
    for (;;) {
        text += strspn(text, " \t\r\n");
        if (strncmp(text, "\u00a0", 2) != 0) {
            return text;
        }
        text += 2;
    }
}

dgw_token dgw_token_read(const char *text)
{
    text = skip_spaces(text);
    dgw_token token = {DGW_TOKEN_NUMBER, text, number_length(text), ""};
    if (token.length > 0) {
        return token;
    }
    if (*text == '\0') {
        token.kind = DGW_TOKEN_END;
        return token;
    }
    const char *letter = greek_name(text);
    if (letter || strchr(LETTERS, *text)) {
        const char *rest = letter ? text + 2 : text;
        size_t tail = strspn(rest, letter && *rest != '_' ? DIGITS : LETTERS DIGITS);
        token.kind = DGW_TOKEN_NAME;
        token.length = (size_t)(rest - text) + tail;
        dgw_format(token.spelling, sizeof token.spelling, "%s%.*s", letter ? letter : "", (int)tail,
                   rest);
        return token;
    }
    for (size_t i = 0; i < DGW_COUNT(symbols); i++) {
        token.length = strlen(symbols[i].text);
        if (strncmp(text, symbols[i].text, token.length) == 0) {
            token.kind = symbols[i].kind;
            dgw_format(token.spelling, sizeof token.spelling, "%s", symbols[i].spelling);
            return token;
        }
    }
    token.kind = strchr("+-*/^(),<>", *text) ? *text : DGW_TOKEN_OTHER;
    token.length = dgw_utf8_length(text) ? dgw_utf8_length(text) : 1;
    return token;
}
