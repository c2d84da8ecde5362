#include "files/dump_layout.h"

#include "numeric/value_parse.h"

#include <string.h>

#define NOWHERE SIZE_MAX

/* The field that each role is given by one kind of evidence. */
struct claims {
    size_t places[ROLE_COUNT];
    bool conflict;
};

static const struct claims no_claims = {{NOWHERE, NOWHERE, NOWHERE}, false};

static size_t count_operands(const struct wanted_columns *wanted)
{
    return wanted->two_operands ? 2 : 1;
}

static const enum name_match *match_label(const struct record *record, size_t index,
                                          const struct wanted_columns *wanted, struct label_cache *cache)
{
    const struct label *label = &record->fields[index].label;
    if (strcmp(label->text, cache->labels[index].text) != 0) {
        cache->labels[index] = *label;
        for (unsigned role = 0; role < ROLE_COUNT; role++)
            cache->matches[index][role] = role_match(wanted, label->text, role);
    }
    return cache->matches[index];
}

/* Only a role's own name outranks another: beside "src" and "dst", "x" and "y" may well be a pixel. */
static struct claims claim_by_labels(const struct record *record, const struct wanted_columns *wanted,
                                     enum name_match least, struct label_cache *cache)
{
    struct claims claims = no_claims;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        int best = 0;
        bool tied = false;
        for (size_t i = 0; (wanted->roles & BIT(role)) && i < record->count; i++) {
            enum name_match match = match_label(record, i, wanted, cache)[role];
            if (match < least || (match == MATCH_VAGUE && role != roles_first(wanted->roles)))
                continue;
            int rank = match == MATCH_WHOLE ? 2 : 1;
            tied = rank == best || (tied && rank < best);
            claims.places[role] = rank > best ? i : claims.places[role];
            best = rank > best ? rank : best;
        }
        claims.conflict |= tied;
    }
    return claims;
}

/* The field before, past any aside. */
static size_t field_before(const struct record *record, size_t index)
{
    while (index-- > 0)
        if (!record->fields[index].is_aside)
            return index;
    return NOWHERE;
}

static bool is_one(const struct record *record, size_t index)
{
    struct error ignored;
    uint64_t value = 0;
    return index != NOWHERE && value_parse(&formats[BINARY32], field_text(record, index), &value, &ignored) &&
           value == formats[BINARY32].one;
}

/* The only field after such a joint, or NOWHERE. */
static size_t find_joint(const struct record *record, enum joint first, enum joint last, bool *several)
{
    size_t found = NOWHERE;
    for (size_t i = 1; i < record->count; i++) {
        if (record->fields[i].joint < first || record->fields[i].joint > last)
            continue;
        *several |= found != NOWHERE;
        found = i;
    }
    return found;
}

/* "x -> y", "f(x) = y", "1 / x = y" and "a / x = y". */
static struct claims claim_by_link(const struct record *record, const struct wanted_columns *wanted)
{
    struct claims claims = no_claims;
    size_t output = find_joint(record, JOINT_ARROW, JOINT_EQUALS, &claims.conflict);
    size_t input = output == NOWHERE ? NOWHERE : field_before(record, output);
    if (input == NOWHERE || record->fields[output].in_function)
        return claims;
    const struct field *left = &record->fields[input];
    const struct field *right = &record->fields[output];
    claims.conflict |= right->joint == JOINT_EQUALS && right->in_call && !left->in_call; /* y = f(x)? */
    claims.places[ROLE_OUTPUT] = *right->label.text ? NOWHERE : output;
    claims.places[ROLE_INPUT] = input;
    size_t before = field_before(record, input);
    if (wanted->two_operands) {
        claims.places[ROLE_NUMERATOR] = left->joint == JOINT_COLON ? NOWHERE : before;
    } else if (left->joint == JOINT_SLASH) {
        claims.conflict |= !is_one(record, before);
    } else if (before != NOWHERE && !*left->label.text && left->joint != JOINT_COLON) {
        const struct field *other = &record->fields[before];
        claims.conflict |= other->is_value && other->in_call == left->in_call && other->depth == left->depth;
    }
    return claims;
}

/* The arguments of "rcp(x)", wherever it stands. The output is then the one bare value beside it. */
static void claim_by_function(const struct record *record, const struct wanted_columns *wanted,
                              struct claims *claims)
{
    size_t arguments = 0;
    size_t others = 0;
    size_t other = NOWHERE;
    unsigned role = roles_first(roles_of_row(wanted->two_operands));
    for (size_t i = 0; i < record->count; i++) {
        const struct field *field = &record->fields[i];
        if (field->in_function && !field->is_aside && arguments++ < count_operands(wanted)) {
            claims->places[role++] = i;
        } else if (field_is_bare(field)) {
            other = i;
            others++;
        }
    }
    claims->conflict |= arguments && arguments != count_operands(wanted);
    if (arguments && others == 1 && claims->places[ROLE_OUTPUT] == NOWHERE)
        claims->places[ROLE_OUTPUT] = other;
}

static bool is_value_at(const struct record *record, size_t place)
{
    return place != NOWHERE && record->fields[place].is_value;
}

/* Labels and syntax must agree, where both point at values. */
static enum evidence place_by_claims(const struct record *record, const struct wanted_columns *wanted,
                                     struct label_cache *cache, struct dump_layout *layout)
{
    struct claims syntax = roles_are_named(wanted) ? no_claims : claim_by_link(record, wanted);
    if (!roles_are_named(wanted))
        claim_by_function(record, wanted, &syntax);
    bool has_syntax = is_value_at(record, syntax.places[ROLE_INPUT]) && syntax.places[ROLE_OUTPUT] != NOWHERE;
    struct claims labels = claim_by_labels(record, wanted, has_syntax ? MATCH_SYNONYM : MATCH_LABEL, cache);
    bool complete = !labels.conflict;
    bool all_labelled = true;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!(wanted->roles & BIT(role)))
            continue;
        size_t labelled = labels.places[role];
        size_t placed = syntax.places[role];
        layout->places[role] = labelled != NOWHERE ? labelled : placed;
        layout->has_claim |= is_value_at(record, placed) || (is_value_at(record, labelled) &&
                                                             cache->matches[labelled][role] >= MATCH_SYNONYM);
        all_labelled &= labelled != NOWHERE;
        complete &= layout->places[role] != NOWHERE &&
                    (layout->places[role] == placed || !is_value_at(record, placed) ||
                     *record->fields[placed].label.text);
    }
    if (!complete || (!all_labelled && (syntax.conflict || record->spans_lines)))
        return EVIDENCE_NONE;
    return all_labelled ? EVIDENCE_LABELS : EVIDENCE_SYNTAX;
}

/* Just as many fields as roles, with words at most after them. "Test 5:" can come first. */
static enum evidence place_by_order(const struct record *record, const struct wanted_columns *wanted,
                                    struct dump_layout *layout)
{
    const struct field *fields = record->fields;
    size_t next = record->count > 2 && fields[1].after_word && fields[2].joint == JOINT_COLON ? 2 : 0;
    size_t first = next;
    size_t colons = 0;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!(wanted->roles & BIT(role)))
            continue;
        if (next == record->count || *fields[next].label.text || fields[next].after_word ||
            (fields[next].is_list_item && role_named(wanted, fields[next].list.text) != ROLE_COUNT))
            return EVIDENCE_NONE;
        if (next > first && fields[next].joint > JOINT_COMMA) {
            if (fields[next].joint != JOINT_COLON || (role != ROLE_OUTPUT && record->count <= next + 1))
                return EVIDENCE_NONE;
            colons++;
        }
        layout->places[role] = next++;
        while (next < record->count && fields[next].is_aside)
            next++;
    }
    /* In "5: 3 0.33", 5 may be an index. */
    if (colons && fields[layout->places[ROLE_OUTPUT]].joint != JOINT_COLON)
        return EVIDENCE_NONE;
    for (; next < record->count; next++)
        if (fields[next].is_value)
            return EVIDENCE_NONE;
    return colons ? EVIDENCE_COLON : EVIDENCE_ORDER;
}

static enum evidence place_by_numbers(const struct record *record, const struct wanted_columns *wanted,
                                      struct dump_layout *layout)
{
    unsigned placed = 0;
    size_t values = 0;
    for (size_t i = 0; i < record->count; i++) {
        if (!record->fields[i].is_value)
            continue;
        values++;
        for (unsigned role = 0; role < ROLE_COUNT; role++) {
            if ((wanted->roles & BIT(role)) && wanted->numbers[role] == values) {
                layout->places[role] = i;
                placed |= BIT(role);
            }
        }
    }
    layout->shape = values;
    return placed == wanted->roles ? EVIDENCE_NUMBERS : EVIDENCE_NONE;
}

static bool is_chosen(const struct dump_layout *layout, unsigned roles, size_t index)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if ((roles & BIT(role)) && layout->places[role] == index)
            return true;
    return false;
}

/* Whether each chosen field is all of its value, as it is not in "y = 0,5", "y = 1/3" or "- 3". */
static bool chosen_stand_alone(const struct record *record, unsigned roles, const struct dump_layout *layout)
{
    size_t chosen = 0;
    for (size_t i = 0; i < record->count; i++) {
        if (!is_chosen(layout, roles, i))
            continue;
        chosen++;
        const struct field *next = i + 1 < record->count ? &record->fields[i + 1] : NULL;
        if (record->fields[i].joint == JOINT_OPERATOR)
            return false;
        if (next && !is_chosen(layout, roles, i + 1) &&
            (next->joint >= JOINT_SLASH ||
             (field_is_bare(next) && next->joint <= JOINT_COMMA && next->depth == record->fields[i].depth)))
            return false;
    }
    return chosen == roles_count(roles);
}

static uint64_t mix(uint64_t digest, const char *text)
{
    return digest * 31 + text_digest(text, strlen(text));
}

static uint64_t shape_of(const struct record *record, unsigned roles, const struct dump_layout *layout)
{
    uint64_t shape = (layout->shape * 31 + record->functions) * 31 + layout->evidence;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!(roles & BIT(role)))
            continue;
        const struct field *field = &record->fields[layout->places[role]];
        shape = shape * 31 + field->depth;
        if (layout->evidence == EVIDENCE_LABELS)
            shape = mix(shape, field->label.text);
        if (layout->evidence != EVIDENCE_LABELS || word_names_function(field->list.text))
            shape = mix(shape, field->list.text);
    }
    return shape;
}

struct dump_layout dump_layout_find(const struct record *record, const struct wanted_columns *wanted,
                                    struct label_cache *cache)
{
    struct dump_layout layout = {0};
    if (record->is_part)
        return layout;
    if (roles_are_numbered(wanted)) {
        layout.evidence = place_by_numbers(record, wanted, &layout);
    } else {
        layout.evidence = place_by_claims(record, wanted, cache, &layout);
        if (!layout.evidence && !layout.has_claim && !roles_are_named(wanted))
            layout.evidence = place_by_order(record, wanted, &layout);
        if (layout.evidence && !chosen_stand_alone(record, wanted->roles, &layout))
            layout.evidence = EVIDENCE_NONE;
    }
    if (layout.evidence)
        layout.shape = shape_of(record, wanted->roles, &layout);
    return layout;
}
