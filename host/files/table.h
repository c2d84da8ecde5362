/* Rows of cells from a table or a list, whose cells are parted by one delimiter. See docs/files.md. */
#pragma once

#include "files/cells.h"
#include "files/row.h"
#include "files/text_reader.h"

/* Of the file that --failures writes. */
#define FAILURES_HEADER "input,output,case,contract,rule,error,allowed"

/* Set `text` and `wanted`, and leave the rest zero. */
struct table {
    struct text_reader *text;
    const struct wanted_columns *wanted;

    struct cells cells, labels;
    struct row_cell *row_cells;
    size_t capacity;
    char delimiter;
    size_t width;       /* cells in a row */
    size_t last_wanted; /* of those */
    bool has_header;    /* whose labels name the roles */
    bool is_commented;  /* that header */
    bool has_index;     /* pandas' first column */
    bool has_started;   /* the first row of values has come */
    bool is_list;
    size_t headers;       /* so far */
    size_t numbered_line; /* a first row that may be pandas' header of numbers, or 0 */
    struct text header, title, joined;
    size_t title_line;
    struct error suspect; /* about a line above the values that may be a faulty row; no code for none */
};

/* An error names the file and the line. */
bool table_next(struct table *table, struct row *row, struct error *error);
/* Splits any text as the rows are split, and says whether it fits them. */
bool table_split(struct table *table, const char *text, struct row *row);
void table_free(struct table *table);
