#include "files/labels.h"

#include <ctype.h>
#include <string.h>

enum {
    WORD_BYTES = 24,
    MAX_WORDS = 32,
};

/* Each list has a space on both sides of every word. */
static const char references[] =
    " expected expect expects exp ref reference golden gold cpu host want wanted "
    "exact true truth correct ideal oracle ulp ulps ";
static const char others[] =
    " err error errors diff delta id ids idx index unnamed row valid ready flag flags "
    "status time count size type ";
static const char asides[] = " err error diff delta id pixel pos position coord coords thread shape ";
static const char measured[] = " actual got measured observed ";
static const char devices[] = " gpu dut hw ";
static const char notations[] = " bits hex dec decimal float double half f16 f32 f64 fp16 fp32 fp64 u32 raw "
                                "data val value values device ";
static const char indirect[] = " results res ret ";
static const char source_files[] = " c cc cpp cu h py rs sv v vhd txt log ";
static const char other_functions[] = " sin cos tan exp exp2 log log2 log10 pow cbrt ";
static const char fillers[] = " for of from per with each ";

static const struct {
    const char *known, *weak;
} role_words[2][ROLE_COUNT] = {
    {{"", ""},
     {" input inputs in x xs operand argument arg src src0 din ", " a first "},
     {" output outputs out y ys result results res ret dst dest dout ", " r second "}},
    {{" numerator numerators dividend a num src0 lhs ", " n "},
     {" divisor divisors denominator x b den input src1 rhs ", " d "},
     {" output outputs quotient out y q result results res ret dst dest dout ", ""}},
};

struct words {
    char items[MAX_WORDS][WORD_BYTES];
    bool is_operand[MAX_WORDS]; /* as x is in "f(x)" and "1/x" */
    size_t count;
};

static bool is_among(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *c = list; length && (c = strstr(c, word)) != NULL; c++)
        if (c[-1] == ' ' && c[length] == ' ')
            return true;
    return false;
}

/* In lower case, parted at punctuation and within camelCase. */
static void split_words(const char *text, struct words *words)
{
    words->count = 0;
    const unsigned char *start = (const unsigned char *)text;
    for (const unsigned char *c = start; *c && words->count < MAX_WORDS;) {
        if (!isalnum(*c)) {
            c++;
            continue;
        }
        words->is_operand[words->count] = c - start > 1 && (c[-1] == '/' || (c[-1] == '(' && isalnum(c[-2])));
        char *word = words->items[words->count++];
        size_t length = 0;
        do {
            word[length] = (char)tolower(*c++);
            length += length + 1 < WORD_BYTES;
        } while (isalnum(*c) && !(isupper(*c) && islower(c[-1])));
        word[length] = '\0';
    }
}

unsigned op_function_bit(enum op op)
{
    unsigned single = 0;
    while (op_function(single) != op_function(op) || op_format_id(single) != BINARY32)
        single++;
    return BIT(single);
}

/* Only whole names count, as "using" and "cost" are words too. */
static unsigned transcendental_function(const char *word)
{
    static const struct {
        const char *names;
        unsigned ops;
    } known[] = {
        {" exp2 exp2f ex2 hexp2 bexp2 native_exp2 ", BIT(OP_EXP2)},
        {" log2 log2f __log2f lg2 hlog2 blog2 native_log2 ", BIT(OP_LOG2)},
        {" sin sinf __sinf sine hsin bsin native_sin ", BIT(OP_SIN)},
        {" cos cosf __cosf cosine hcos bcos native_cos ", BIT(OP_COS)},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (is_among(known[i].names, word))
            return known[i].ops;
    return 0;
}

unsigned word_function(enum op op, const char *word)
{
    char lower[64];
    size_t length = 0;
    for (; word[length] && length + 1 < sizeof lower; length++)
        lower[length] = (char)tolower((unsigned char)word[length]);
    lower[length] = '\0';
    /* For the other ops, "cos" may well label an input. */
    if (op_function(op)->transcendental && !strpbrk(lower, " *#")) {
        char name[sizeof lower] = "";
        const char *dot = strrchr(lower, '.');
        memcpy(name, dot ? dot + 1 : lower, strcspn(dot ? dot + 1 : lower, "("));
        if (transcendental_function(name))
            return transcendental_function(name);
    }
    if (!strpbrk(lower, "pqv/") || strpbrk(lower, " *#") || strstr(lower, "rcpcheck"))
        return 0;
    const char *dot = strrchr(lower, '.');
    if (dot && is_among(source_files, dot + 1))
        return 0;
    bool is_root = strstr(lower, "sqrt") || strstr(lower, "squareroot");
    bool inverts = strstr(lower, "rcp") || strstr(lower, "recp") || strstr(lower, "recip") ||
                   strncmp(lower, "1/x", 3) == 0 || strncmp(lower, "1/s", 3) == 0;
    bool divides = strstr(lower, "div") && !strstr(lower, "divisor") && !strstr(lower, "dividend") &&
                   !strstr(lower, "individ") && !strstr(lower, "diver");
    if (divides)
        return inverts || is_root ? 0 : BIT(OP_DIV); /* a unit, such as div_sqrt, may do them all */
    if (strstr(lower, "rsq") || (is_root && (inverts || strstr(lower, "inv") || strstr(lower, "isqrt"))))
        return BIT(OP_RSQ);
    return inverts ? BIT(OP_RCP) : is_root ? BIT(OP_SQRT) : 0;
}

unsigned call_function(enum op op, const char *callee)
{
    unsigned function = word_function(op, callee);
    return !function && is_among(other_functions, callee) ? BIT(OP_COUNT) : function;
}

unsigned label_function(enum op op, const char *label)
{
    char joined[64];
    size_t length = 0;
    for (; *label && length + 1 < sizeof joined; label++)
        if (*label != ' ')
            joined[length++] = *label;
    joined[length] = '\0';
    return word_function(op, joined);
}

static struct meaning word_meaning(enum op op, const char *word)
{
    FOR_EACH_ROLE (role, roles_of_row(op)) {
        bool two = op_arity(op) > 1;
        if (is_among(role_words[two][role].known, word))
            return (struct meaning){role, text_equal(word, role_name(role, op)) ? RANK_EXACT : RANK_KNOWN,
                                    .is_indirect = is_among(indirect, word),
                                    .axis = (char)(is_among(" x y ", word) ? *word : 0)};
        if (is_among(role_words[two][role].weak, word))
            return (struct meaning){role, RANK_WEAK, .is_short = true};
    }
    return (struct meaning){ROLE_COUNT};
}

/* A label is one word for a role, with others that only tell its notation, its device or its function. */
static struct meaning phrase_meaning(enum op op, const char *label, const struct words *words)
{
    struct meaning stem = {ROLE_COUNT};
    size_t place = 0;
    size_t unknown = 0;
    bool on_device = false;
    bool is_measured = false;
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        struct meaning own = word_meaning(op, word);
        on_device |= is_among(devices, word);
        is_measured |= is_among(measured, word);
        if (words->is_operand[i] || (words->count > 1 && op_arity(op) > 1 && is_among(" input in ", word) &&
                                     !is_among(notations, words->items[1])))
            continue;
        if (own.rank && !stem.rank) {
            stem = own;
            place = i;
        } else {
            unknown += !is_among(notations, word) && !is_among(devices, word) && !is_among(measured, word) &&
                       !word_function(op, word) && !text_equal(word, "1");
        }
    }
    if (stem.role == ROLE_NUMERATOR && strpbrk(label, "/*"))
        return (struct meaning){ROLE_OUTPUT, RANK_KNOWN, .is_indirect = true};
    if (!stem.rank) {
        bool is_function = !unknown && label_function(op, label) == op_function_bit(op);
        if (is_function || (!unknown && (on_device || is_measured)))
            return (struct meaning){ROLE_OUTPUT, RANK_KNOWN, .is_measured = is_measured,
                                    .is_indirect = !is_measured};
        bool is_vague = words->count == 1 && is_among(" value values ", words->items[0]);
        return (struct meaning){ROLE_COUNT, is_vague ? RANK_VAGUE : RANK_NONE};
    }
    if (unknown) {
        bool is_at_an_end =
            strlen(words->items[place]) > 1 && !stem.is_indirect && (!place || place + 1 == words->count);
        enum rank rank = stem.rank == RANK_EXACT && !place ? RANK_WEAK : is_at_an_end ? RANK_HINT : RANK_NONE;
        return (struct meaning){rank ? stem.role : ROLE_COUNT, rank};
    }
    stem.is_measured = stem.role == ROLE_OUTPUT && (on_device || is_measured);
    if (words->count > 1)
        stem.rank = stem.rank == RANK_EXACT ? RANK_VARIANT : stem.is_measured ? RANK_KNOWN : RANK_WEAK;
    return stem;
}

struct meaning label_meaning(const struct wanted_columns *wanted, const char *label)
{
    const char *dot = strrchr(label, '.');
    const char *last = dot && isalpha((unsigned char)dot[1]) ? dot + 1 : label; /* as in "dut.out" */
    for (unsigned role = 0; wanted->has_labels && role < ROLE_COUNT; role++) {
        const char *given = wanted->labels[role];
        if (given && (wanted->roles & BIT(role)) &&
            (text_equal_any_case(label, given) || text_equal_any_case(last, given)))
            return (struct meaning){role, text_equal_any_case(label, given) ? RANK_EXACT : RANK_KNOWN};
    }
    struct meaning none = {ROLE_COUNT};
    if (!*label || wanted->has_labels)
        return none;
    struct words words = {0};
    const char *parent = last - (last > label);
    while (parent > label && parent[-1] != '.')
        parent--;
    split_words(parent, &words);
    for (size_t i = 0; i < words.count; i++) {
        none.is_reference |= is_among(references, words.items[i]);
        none.holds_no_row |= none.is_reference || is_among(asides, words.items[i]);
    }
    split_words(last, &words);
    none.is_excluded = none.is_reference || text_equal(label, "#");
    for (size_t i = 0; i < words.count; i++)
        none.is_excluded |= is_among(others, words.items[i]);
    unsigned function = label_function(wanted->op, last);
    bool is_foreign =
        function && function != op_function_bit(wanted->op) && (wanted->roles & BIT(ROLE_OUTPUT));
    if (none.is_excluded || is_foreign || (none.holds_no_row && last > label))
        return none;
    struct meaning meaning = phrase_meaning(wanted->op, last, &words);
    meaning.holds_no_row = none.holds_no_row && !meaning.rank;
    return meaning;
}

enum role label_role(const struct wanted_columns *wanted, const char *label)
{
    struct meaning meaning = label_meaning(wanted, label);
    return meaning.rank >= RANK_WEAK && !meaning.is_short && !meaning.is_indirect ? meaning.role : ROLE_COUNT;
}

bool label_names_a_total(const char *label)
{
    return text_equal_any_case(label, "total") || text_equal_any_case(label, "sum") ||
           text_equal_any_case(label, "mean") || text_equal_any_case(label, "average");
}

bool heading_goes_against_order(const struct wanted_columns *wanted, const char *heading)
{
    struct words words = {0};
    split_words(heading, &words);
    unsigned seen = 0;
    bool is_reversed = false;
    bool has_reference = false;
    for (size_t i = 0; i < words.count; i++) {
        if (words.count > 3 && is_among(fillers, words.items[i]))
            return false;
        enum role role = words.is_operand[i] ? ROLE_COUNT : label_role(wanted, words.items[i]);
        is_reversed |= role != ROLE_COUNT && !(seen & BIT(role)) && seen > BIT(role);
        seen |= role != ROLE_COUNT ? BIT(role) : 0;
        has_reference |= is_among(references, words.items[i]);
    }
    return is_reversed || (has_reference && seen && seen < BIT(ROLE_OUTPUT) &&
                           words.count <= roles_count(wanted->roles) + 1);
}
