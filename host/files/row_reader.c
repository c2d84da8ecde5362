#include "files/row_reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_BYTES = 1 << 16,
    QUOTED_BYTES = 80,
};

/* How far one reading of the file's start gets. */
struct trial {
    size_t rows, first_line;
    bool failed;
    bool is_named;      /* by a header, by labels or by syntax */
    bool is_punctuated; /* beyond what a table has */
    bool is_open;       /* the sample ends within brackets */
};

/* Questa and ModelSim start each line of a transcript as others start a comment. */
static bool is_transcript(const char *sample)
{
    return (strstr(sample, "# Loading ") || strstr(sample, "# run ") || strstr(sample, "# vsim ")) &&
           *sample == '#';
}

static void attach(struct row_reader *reader, bool as_dump)
{
    reader->is_open = true;
    reader->table = (struct table){.text = &reader->text, .wanted = &reader->wanted};
    if (!as_dump)
        return;
    reader->dump = memory_alloc(1, sizeof *reader->dump);
    reader->dump->records.tokenizer.text = &reader->text;
    reader->dump->records.wanted = &reader->wanted;
}

static bool next_row(struct row_reader *reader, const char *cells[ROLE_COUNT], bool *ended,
                     struct error *error)
{
    bool ok = reader->dump ? dump_next(reader->dump, cells, ended, error)
                           : table_next(&reader->table, cells, ended, error);
    reader->line = reader->dump ? reader->dump->line : reader->table.line;
    return ok;
}

static struct trial try_reading(const struct row_reader *reader, const char *sample, bool as_dump)
{
    size_t length = reader->text.decoded.length;
    bool is_whole = reader->text.drained;
    size_t lines = length;
    while (!is_whole && lines && sample[lines - 1] != '\n')
        lines--;
    struct row_reader *copy = memory_alloc(1, sizeof *copy);
    copy->text.stream = reader->text.stream;
    copy->text.drained = true;
    copy->wanted = reader->wanted;
    text_add_bytes(&copy->text.decoded, sample, lines > length / 2 ? lines : length);
    attach(copy, as_dump);
    struct trial trial = {0};
    for (bool ended = false; !ended && !trial.failed;) {
        const char *cells[ROLE_COUNT];
        struct error ignored;
        trial.failed = !next_row(copy, cells, &ended, &ignored);
        if (!trial.failed && !ended && !trial.rows++)
            trial.first_line = copy->line;
    }
    trial.failed &= is_whole || copy->text.next < copy->text.decoded.length;
    trial.is_named = as_dump ? copy->dump->is_plainly_a_row : copy->table.named;
    trial.is_open = as_dump && !is_whole && !trial.failed && copy->dump->records.depth;
    trial.is_punctuated = as_dump && copy->dump->is_punctuated;
    row_reader_free(copy);
    free(copy);
    return trial;
}

/* Where neither reading works, this chooses the one whose error will say more. */
static bool prefers_dump(const struct trial *table, const struct trial *dump)
{
    if (dump->is_open)
        return true;
    if (!dump->is_punctuated)
        return false;
    if (table->failed || !table->rows)
        return dump->rows >= table->rows;
    /* A table would take the rows of a dump above it for titles. */
    return (!dump->failed && dump->rows > table->rows) ||
           (!table->is_named && dump->rows && dump->first_line < table->first_line &&
            (dump->is_named || dump->rows > 1));
}

static bool choose_reading(struct row_reader *reader, struct error *error)
{
    const char *sample = text_reader_peek(&reader->text, SAMPLE_BYTES, error);
    if (!sample)
        return false;
    const char *opening = sample + strspn(sample, " \t\n");
    text_add_bytes(&reader->opening, opening, text_utf8_prefix(opening, QUOTED_BYTES));
    reader->opening.data[strcspn(reader->opening.data, "\n")] = '\0';
    struct trial table = try_reading(reader, sample, false);
    struct trial dump = try_reading(reader, sample, true);
    bool transcript = !table.rows && !dump.rows && is_transcript(opening);
    attach(reader, transcript || reader->wanted.interleaved || prefers_dump(&table, &dump));
    if (transcript)
        reader->dump->records.tokenizer.is_transcript = true;
    return true;
}

static bool refuse_rowless(const struct row_reader *reader, struct error *error)
{
    static const char *const examples[] = {"'0x40400000' or '3.0'",
                                           "'0x40400000 0x3eaaaaab' or '3, 0.333333343'",
                                           "'1, 3, 0.333333343' or '1 / 3 = 0.333333343'"};
    const struct wanted_columns *wanted = &reader->wanted;
    const char *opening = reader->opening.data;
    bool chosen = roles_are_named(wanted) || roles_are_numbered(wanted);
    return FAIL_USAGE(error, "%s has no row of values. Its first line is '%s'%s; expected %s %s %s%s",
                      reader->text.stream->name, opening,
                      cells_comment(opening) ? ", which is a comment" : "", roles_phrase(wanted),
                      chosen ? "in the columns that" : "on a line, such as",
                      chosen ? "--columns gives" : examples[roles_count(wanted->roles) - 1],
                      chosen ? "" : "; among more columns, choose with --columns");
}

bool row_reader_next(struct row_reader *reader, const char *cells[ROLE_COUNT], bool *ended,
                     struct error *error)
{
    if ((!reader->is_open && !choose_reading(reader, error)) || !next_row(reader, cells, ended, error))
        return false;
    reader->has_rows |= !*ended;
    return reader->has_rows || !*reader->opening.data || refuse_rowless(reader, error);
}

bool row_reader_ends_with(const struct row_reader *reader, const char *cell)
{
    if (reader->line != reader->text.unended_line)
        return false;
    const struct text *text = &reader->text.decoded;
    size_t length = strlen(cell);
    return text->length > length && memcmp(text->data + text->length - 1 - length, cell, length) == 0;
}

void row_reader_free(struct row_reader *reader)
{
    if (reader->dump)
        dump_free(reader->dump);
    free(reader->dump);
    table_free(&reader->table);
    text_reader_free(&reader->text);
    text_free(&reader->opening);
}
