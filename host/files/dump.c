#include "files/dump.h"

#include <string.h>

#define WORD_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum {
    QUOTED_BYTES = 100,
};

static const char *file_name(const struct dump *dump)
{
    return dump->records.tokenizer.text->stream->name;
}

/* Values then come one after another, however they are grouped. */
static bool reads_a_list(const struct wanted_columns *wanted)
{
    return wanted->interleaved || (roles_count(wanted->roles) == 1 && !roles_are_numbered(wanted));
}

static size_t count_values(const struct record *record)
{
    size_t count = 0;
    for (size_t i = 0; i < record->count; i++)
        count += record->fields[i].is_value;
    return count;
}

static bool fail_at_record(const struct dump *dump, struct error *error)
{
    const struct record *record = &dump->records.record;
    int length = (int)text_utf8_prefix(record->shown, QUOTED_BYTES);
    return FAIL_IN(error, "%s:%zu: '%.*s%s'", file_name(dump), record->fields->line, length, record->shown,
                   record->shown[length] ? " ..." : "");
}

static bool refuse_record(const struct dump *dump, struct error *error)
{
    const struct wanted_columns *wanted = dump->records.wanted;
    const struct record *record = &dump->records.record;
    const struct field *last = &record->fields[record->count - 1];
    size_t values = count_values(record);
    size_t needed = roles_count(wanted->roles);
    const char *hint_at_many = last->depth > 1 ? "; if these brackets hold a column, print the transpose"
                                               : ", or --columns interleaved if they take turns";
    if (dump->first_line)
        error_format(error, EXIT_USAGE,
                     "this is not like the first row, on line %zu; a comment starts with #",
                     dump->first_line);
    else if (needed > 1 && last->is_list_item && role_named(wanted, last->list.text) != ROLE_COUNT)
        error_format(
            error, EXIT_USAGE,
            "this lists one column alone; if the file lists both, give it twice: --inputs FILE FILE");
    else if (values < needed || wanted->interleaved)
        error_format(error, EXIT_USAGE, "expected %s%s; a comment starts with #", roles_phrase(wanted),
                     wanted->interleaved ? " in turn, and nothing else" : "");
    else if (roles_are_named(wanted) || roles_are_numbered(wanted))
        error_format(error, EXIT_USAGE, "this has %s%zu value%s, and not the columns that --columns gives",
                     record->is_part ? "over " : "", values - record->is_part, values == 1 ? "" : "s");
    else
        error_format(error, EXIT_USAGE,
                     "can't tell %s among %s%zu value%s: give their labels or numbers, as in --columns %s%s",
                     roles_phrase(wanted), record->is_part ? "over " : "these ", values - record->is_part,
                     values == 1 ? "" : "s", roles_example(wanted),
                     needed > 1 && values >= 2 * needed && field_is_bare(last) && last->joint <= JOINT_COMMA
                         ? hint_at_many
                         : "");
    return fail_at_record(dump, error);
}

/* Whether the text names roles out of their order, as "output, input" does and "y = rcp(x)" does not. */
static bool names_roles_reversed(const struct wanted_columns *wanted, const char *text)
{
    unsigned seen = 0;
    for (const char *c = text; *(c += strcspn(c, WORD_CHARACTERS));) {
        struct label word = {0};
        size_t length = strspn(c, WORD_CHARACTERS);
        memcpy(word.text, c, length < sizeof word.text ? length : sizeof word.text - 1);
        bool is_operand = c - text > 1 && (c[-1] == '/' || (c[-1] == '(' && strchr(WORD_CHARACTERS, c[-2])));
        enum role role = is_operand ? ROLE_COUNT : role_named(wanted, word.text);
        if (role != ROLE_COUNT && !(seen & BIT(role)) && seen > BIT(role))
            return true;
        seen |= role != ROLE_COUNT ? BIT(role) : 0;
        c += length;
    }
    return false;
}

static void note_heading(struct dump *dump)
{
    const struct record_reader *records = &dump->records;
    if (names_roles_reversed(records->wanted, records->record.shown) ||
        names_roles_reversed(records->wanted, text_string(&records->comment)))
        dump->reversed_line = records->record.fields->line;
}

/* A record above the rows is a title, unless it looks like a faulty row. */
static bool skip_title(struct dump *dump, bool has_claim, struct error *error)
{
    const struct record *record = &dump->records.record;
    size_t values = count_values(record);
    bool has_enough = values >= roles_count(dump->records.wanted->roles);
    uint64_t shape = 0;
    for (size_t i = 0; i < record->count; i++)
        shape = shape * 31 + text_digest(record->fields[i].label.text, strlen(record->fields[i].label.text)) +
                record->fields[i].is_value;
    bool repeats =
        has_enough && values > 1 && shape == dump->title_shape && !dump->records.tokenizer.is_transcript;
    bool is_row = has_claim || repeats || field_is_bare(record->fields) || record->is_part;
    for (size_t i = 0; i < record->count; i++)
        is_row |= record->fields[i].depth && field_is_bare(&record->fields[i]) && record->count > 1 &&
                  record->fields->depth == record->fields[i].depth;
    is_row &= values != 0;
    dump->title_shape = shape;
    if (is_row || (has_enough && !dump->near_miss.code)) {
        dump->is_punctuated = record->is_punctuated;
        if (!repeats || !dump->near_miss.code)
            (void)refuse_record(dump, &dump->near_miss);
    }
    if (is_row)
        *error = dump->near_miss;
    return !is_row;
}

/* What follows the rows' brackets and holds none of their values: "], dtype=float32)" or "int n = 2;". */
static bool is_trailer(const struct dump *dump)
{
    const struct record *record = &dump->records.record;
    for (const struct field *field = record->fields; field < record->fields + record->count; field++)
        if (field->depth >= dump->depth || field_is_bare(field) ||
            role_named(dump->records.wanted, field->label.text) != ROLE_COUNT)
            return false;
    return record->has_ending;
}

static bool skip_record(struct dump *dump, bool has_claim, struct error *error)
{
    const struct record *record = &dump->records.record;
    if (!dump->first_line)
        return skip_title(dump, has_claim, error);
    dump->has_finished |= strstr(record->shown, "$finish") != NULL;
    bool is_summary = dump->has_finished && !has_claim && !field_is_bare(record->fields);
    return is_summary || is_trailer(dump) || refuse_record(dump, error);
}

/* Every row must have the shape of the first. */
static bool accept_row(struct dump *dump, enum evidence evidence, uint64_t shape, const struct field *field,
                       struct error *error)
{
    const struct record *record = &dump->records.record;
    const struct wanted_columns *wanted = dump->records.wanted;
    if (dump->first_line)
        return shape == dump->shape || refuse_record(dump, error);
    dump->is_punctuated = record->is_punctuated;
    dump->is_plainly_a_row = evidence == EVIDENCE_LABELS ||
                             (evidence == EVIDENCE_SYNTAX && (field->in_function || field_is_bare(field)));
    dump->first_line = field->line;
    dump->shape = shape;
    dump->depth = field->depth;
    dump->records.tokenizer.expects_no_addresses = evidence == EVIDENCE_COLON && !record->has_position;
    dump->records.expects_no_words = count_values(record) == record->count;
    dump->records.expects_no_labels = evidence >= EVIDENCE_COLON;
    for (size_t i = 0; i < record->count; i++)
        dump->records.expects_no_labels &= !*record->fields[i].label.text;
    bool is_by_order = evidence != EVIDENCE_NUMBERS && evidence != EVIDENCE_LABELS && !field->in_call;
    if (!dump->reversed_line || !is_by_order || roles_count(wanted->roles) == 1)
        return true;
    error_format(error, EXIT_USAGE,
                 "the text above names the columns in another order than %s: give --columns",
                 roles_phrase(wanted));
    return fail_at_record(dump, error);
}

/* A list can also be one column of whole rows. */
static struct dump_layout find_layout(struct dump *dump)
{
    const struct record *record = &dump->records.record;
    const struct wanted_columns *wanted = dump->records.wanted;
    struct wanted_columns row = *wanted;
    row.roles = roles_of_row(wanted->two_operands);
    if (row.roles == wanted->roles || roles_are_named(wanted) || roles_are_numbered(wanted))
        return dump_layout_find(record, wanted, &dump->labels);
    struct dump_layout layout = dump_layout_find(record, &row, &dump->labels);
    if (layout.evidence >= (wanted->roles == BIT(ROLE_OUTPUT) ? EVIDENCE_COLON : EVIDENCE_SYNTAX))
        return layout;
    layout = dump_layout_find(record, wanted, &dump->labels);
    if (reads_a_list(wanted) && layout.evidence != EVIDENCE_LABELS)
        layout.evidence = EVIDENCE_NONE;
    return layout;
}

static bool read_row(struct dump *dump, const char *cells[ROLE_COUNT], bool *found, struct error *error)
{
    const struct record *record = &dump->records.record;
    const struct wanted_columns *wanted = dump->records.wanted;
    struct dump_layout layout = wanted->interleaved ? (struct dump_layout){0} : find_layout(dump);
    size_t values = 0;
    for (unsigned role = 0; layout.evidence && role < ROLE_COUNT; role++) {
        if (wanted->roles & BIT(role)) {
            cells[role] = field_text(record, layout.places[role]);
            values += record->fields[layout.places[role]].is_value;
        }
    }
    /* Among the rows, a word in a value's place is for the column to take as bits or to refuse. */
    *found = layout.evidence &&
             (values == roles_count(wanted->roles) ||
              (dump->first_line && layout.shape == dump->shape && (values || !dump->has_finished)));
    if (!*found)
        return skip_record(dump, layout.has_claim || (values && layout.evidence > EVIDENCE_ORDER), error);
    const struct field *first = &record->fields[layout.places[roles_first(wanted->roles)]];
    dump->line = first->line;
    return accept_row(dump, layout.evidence, layout.shape, first, error);
}

/* Where the values of a record start, if it holds nothing else but an index and a colon. Else its count. */
static size_t find_list_start(struct dump *dump)
{
    const struct record *record = &dump->records.record;
    const struct field *fields = record->fields;
    bool indexed =
        record->count > 1 && fields[1].joint == JOINT_COLON && (record->count > 2 || dump->has_indexes);
    for (size_t i = indexed; i < record->count; i++) {
        bool is_sole_item = *fields[i].label.text && text_equal(fields[i].label.text, fields[i].list.text);
        bool is_plain = fields[i].joint <= JOINT_COMMA || (indexed && i == 1);
        /* A word among the values is for the column to take as bits, as it may "fbfb", or to refuse. */
        bool is_among_values = dump->first_line
                                   ? fields[i].depth >= dump->depth && !dump->has_finished
                                   : fields->is_value && fields->depth && fields[i].depth == fields->depth;
        if (!is_plain || fields[i].in_function || fields[i].is_aside ||
            (*fields[i].label.text && !is_sole_item) || (!fields[i].is_value && !is_among_values))
            return record->count;
    }
    dump->has_indexes |= indexed;
    return indexed;
}

/* As for the inputs of {"input": [...], "output": [...]}, where the outputs are wanted. */
static bool lists_another_column(const struct dump *dump)
{
    const struct wanted_columns *wanted = dump->records.wanted;
    const struct field *field = dump->records.record.fields;
    enum role role = role_named(wanted, field->list.text);
    if (roles_are_named(wanted))
        return *field->list.text && !role_match(wanted, field->list.text, roles_first(wanted->roles));
    return !wanted->interleaved && role != ROLE_COUNT && !(wanted->roles & BIT(role));
}

static bool start_list(struct dump *dump, size_t start, struct error *error)
{
    const struct record *record = &dump->records.record;
    const struct wanted_columns *wanted = dump->records.wanted;
    const struct field *field = &record->fields[start];
    if (lists_another_column(dump))
        return true;
    /* A line with a value too many may start with its offset, as od prints it. */
    bool is_line = !field->depth && !start && !record->has_position && !record->is_part;
    if ((roles_are_named(wanted) && !*field->list.text) ||
        (is_line && record->count > 1 && record->count % roles_count(wanted->roles)))
        return refuse_record(dump, error);
    dump->next_field = start;
    uint64_t shape = text_digest(field->list.text, strlen(field->list.text)) + (field->depth != 0);
    return accept_row(dump, EVIDENCE_ORDER, shape, field, error);
}

/* Reads records until one is a row, which sets `*found`, or has values for a list, or there are no more. */
static bool read_records(struct dump *dump, const char *cells[ROLE_COUNT], bool *found, struct error *error)
{
    const struct record *record = &dump->records.record;
    do {
        bool within_brackets = dump->records.depth != 0;
        if (!record_next(&dump->records, error))
            return false;
        dump->next_field = record->count;
        if (record->has_ellipsis &&
            (dump->first_line || within_brackets || (record->count && record->fields->depth))) {
            dump->is_punctuated |= !dump->first_line;
            return FAIL_USAGE(
                error, "%s:%zu: the printer has left values out, with '...' or '<repeats>': print them all",
                file_name(dump), record->count ? record->fields->line : dump->line);
        }
        if (!record->count)
            return true;
        if (!dump->first_line)
            note_heading(dump);
        size_t start = reads_a_list(dump->records.wanted) ? find_list_start(dump) : record->count;
        if (!(start < record->count ? start_list(dump, start, error) : read_row(dump, cells, found, error)))
            return false;
    } while (!*found && dump->next_field == record->count);
    return true;
}

bool dump_next(struct dump *dump, const char *cells[ROLE_COUNT], bool *ended, struct error *error)
{
    const struct record *record = &dump->records.record;
    const struct wanted_columns *wanted = dump->records.wanted;
    *ended = false;
    for (unsigned role = 0; role < ROLE_COUNT && !*ended; role++) {
        bool found = false;
        if (!(wanted->roles & BIT(role)))
            continue;
        if (dump->next_field == record->count && !read_records(dump, cells, &found, error))
            return false;
        if (found)
            return true;
        *ended = !record->count;
        if (*ended && role != roles_first(wanted->roles))
            return FAIL_USAGE(error, "%s:%zu: the last row lacks its %s", file_name(dump), dump->line,
                              role_name(role, wanted->two_operands));
        if (*ended)
            break;
        dump->line = record->fields[dump->next_field].line;
        dump->turns[role].length = 0;
        text_add(&dump->turns[role], field_text(record, dump->next_field++));
        cells[role] = dump->turns[role].data;
    }
    if (*ended && !dump->first_line && dump->near_miss.code) {
        *error = dump->near_miss;
        return false;
    }
    return true;
}

void dump_free(struct dump *dump)
{
    record_reader_free(&dump->records);
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        text_free(&dump->turns[role]);
}
